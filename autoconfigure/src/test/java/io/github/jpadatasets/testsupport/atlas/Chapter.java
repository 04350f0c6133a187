package io.github.jpadatasets.testsupport.atlas;

import java.util.ArrayList;
import java.util.List;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_chapter")
public class Chapter {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, length = 100)
	public String title;

	@Column(length = 60)
	public String anchor;

	public int sortOrder;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Guide guide;

	@OneToMany(mappedBy = "chapter")
	public List<Paragraph> paragraphs = new ArrayList<>();

}
