package io.github.jpadatasets.sample.world;

import java.util.ArrayList;
import java.util.List;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Table;

/**
 * A part of the world, with its exercises.
 */
@Entity
@Table(name = "world_district")
public class District {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	private Long id;

	private String name;

	private boolean active;

	@OneToMany(mappedBy = "district", cascade = CascadeType.REMOVE)
	@OrderBy("ordering")
	private List<Exercise> exercises = new ArrayList<>();

	public Long getId() {
		return this.id;
	}

	public String getName() {
		return this.name;
	}

	public boolean isActive() {
		return this.active;
	}

	public List<Exercise> getExercises() {
		return this.exercises;
	}

}
