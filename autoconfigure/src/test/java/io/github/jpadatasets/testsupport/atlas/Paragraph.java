package io.github.jpadatasets.testsupport.atlas;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_paragraph")
public class Paragraph {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, columnDefinition = "text")
	public String bodyText;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Chapter chapter;

	@ManyToOne(fetch = FetchType.LAZY)
	public Photo photo;

}
