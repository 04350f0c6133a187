package io.github.jpadatasets.sample.articles;

import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

import io.github.jpadatasets.sample.world.District;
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
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import org.jspecify.annotations.Nullable;

/**
 * A piece of news.
 */
@Entity
@Table(name = "articles_article")
public class Article {

	@Id
	@GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "articles")
	@SequenceGenerator(name = "articles", sequenceName = "articles_article_seq")
	private Long id;

	@Version
	private long version;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	private Author author;

	@Column(unique = true)
	private String slug;

	private String title;

	@Column(length = 10_000)
	private String body;

	private @Nullable Instant publishedAt;

	private long views;

	@ManyToMany
	@JoinTable(name = "articles_article_tags", joinColumns = @JoinColumn(name = "article_id"),
			inverseJoinColumns = @JoinColumn(name = "tag_id"))
	private Set<Tag> tags = new HashSet<>();

	@ManyToMany
	@JoinTable(name = "articles_article_districts", joinColumns = @JoinColumn(name = "article_id"),
			inverseJoinColumns = @JoinColumn(name = "district_id"))
	private Set<District> districts = new HashSet<>();

	public Long getId() {
		return this.id;
	}

	public long getVersion() {
		return this.version;
	}

	public Author getAuthor() {
		return this.author;
	}

	public String getSlug() {
		return this.slug;
	}

	public String getTitle() {
		return this.title;
	}

	public String getBody() {
		return this.body;
	}

	public @Nullable Instant getPublishedAt() {
		return this.publishedAt;
	}

	public long getViews() {
		return this.views;
	}

	public Set<Tag> getTags() {
		return this.tags;
	}

	public Set<District> getDistricts() {
		return this.districts;
	}

}
