package io.github.jpadatasets.testsupport.atlas;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_guide")
public class Guide {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, length = 100)
	public String title;

	public LocalDate publishedOn;

	@ManyToOne(fetch = FetchType.LAZY)
	public Region region;

	@ManyToOne(fetch = FetchType.LAZY)
	@JoinColumn(name = "language_id")
	public Language language;

	@ManyToOne(fetch = FetchType.LAZY)
	public Editor leadEditor;

	@ManyToMany
	@JoinTable(name = "atlas_guide_topics", joinColumns = @JoinColumn(name = "guide_id"),
			inverseJoinColumns = @JoinColumn(name = "topic_id"))
	public Set<Topic> topics = new HashSet<>();

	@OneToMany(mappedBy = "guide")
	public List<Chapter> chapters = new ArrayList<>();

	@OneToMany(mappedBy = "guide")
	public List<Photo> photos = new ArrayList<>();

	@OneToMany(mappedBy = "guide")
	public List<Contract> contracts = new ArrayList<>();

}
