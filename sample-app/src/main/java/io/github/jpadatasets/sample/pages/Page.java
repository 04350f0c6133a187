package io.github.jpadatasets.sample.pages;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

/**
 * A page in the tree of the site.
 */
@Entity
@Table(name = "pages_page")
public class Page {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	private Long id;

	@ManyToOne(fetch = FetchType.LAZY)
	private @Nullable Page parent;

	@Column(unique = true)
	private String path;

	@Column(unique = true)
	private String title;

	private int ordering;

	public Long getId() {
		return this.id;
	}

	public @Nullable Page getParent() {
		return this.parent;
	}

	public String getPath() {
		return this.path;
	}

	public String getTitle() {
		return this.title;
	}

	public int getOrdering() {
		return this.ordering;
	}

}
