package io.github.jpadatasets.sample.articles;

import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

/**
 * Someone who writes articles.
 */
@Entity
@Table(name = "articles_author")
public class Author {

	@Id
	@GeneratedValue
	private UUID id;

	private String name;

	@Column(unique = true)
	private String email;

	@OneToMany(mappedBy = "author")
	private Set<Article> articles = new HashSet<>();

	public UUID getId() {
		return this.id;
	}

	public String getName() {
		return this.name;
	}

	public String getEmail() {
		return this.email;
	}

	public Set<Article> getArticles() {
		return this.articles;
	}

}
