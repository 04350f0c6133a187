package io.github.jpadatasets.testsupport.atlas;

import java.util.HashSet;
import java.util.Set;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_topic")
public class Topic {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, unique = true, length = 60)
	public String slug;

	@Column(nullable = false, length = 100)
	public String name;

	@ManyToMany(mappedBy = "topics")
	public Set<Guide> guides = new HashSet<>();

}
