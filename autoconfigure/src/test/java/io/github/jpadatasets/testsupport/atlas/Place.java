package io.github.jpadatasets.testsupport.atlas;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_place")
@Inheritance(strategy = InheritanceType.JOINED)
public class Place {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, unique = true, length = 60)
	public String slug;

	@Column(nullable = false, length = 100)
	public String name;

	@ManyToOne(fetch = FetchType.LAZY)
	public Region region;

}
