package io.github.jpadatasets.sample.world;

import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;

/**
 * One block of an exercise's content. Each kind has a table of its own.
 */
@MappedSuperclass
public abstract class ExercisePlugin {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	private Long id;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	private Exercise parent;

	private int ordering;

	public Long getId() {
		return this.id;
	}

	public Exercise getParent() {
		return this.parent;
	}

	public int getOrdering() {
		return this.ordering;
	}

}
