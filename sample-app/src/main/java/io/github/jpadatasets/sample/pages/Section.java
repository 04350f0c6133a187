package io.github.jpadatasets.sample.pages;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/**
 * A piece of a page's text.
 */
@Entity
@Table(name = "pages_section")
public class Section {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	private Long id;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	private Page page;

	private int ordering;

	@Column(length = 10_000)
	private String html;

	public Long getId() {
		return this.id;
	}

	public Page getPage() {
		return this.page;
	}

	public int getOrdering() {
		return this.ordering;
	}

	public String getHtml() {
		return this.html;
	}

}
