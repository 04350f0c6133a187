package io.github.jpadatasets.sample.world;

import java.math.BigDecimal;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/**
 * A task in a district. Its content is a list of plugins.
 */
@Entity
@Table(name = "world_exercise")
public class Exercise {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	private Long id;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	private District district;

	private String title;

	private int ordering;

	@Column(precision = 4, scale = 1)
	private BigDecimal points;

	public Long getId() {
		return this.id;
	}

	public District getDistrict() {
		return this.district;
	}

	public String getTitle() {
		return this.title;
	}

	public int getOrdering() {
		return this.ordering;
	}

	public BigDecimal getPoints() {
		return this.points;
	}

}
