package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.Test;

/**
 * Join tables that both ends own, or that an entity maps too.
 */
class SharedJoinTableTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		rows.add(new Film(), "film").stars.add(rows.add(new Star(), "star"));
		Student student = rows.add(new Student(), "student");
		Course course = rows.add(new Course(), "course");
		rows.add(new Enrolment(), (row) -> {
			row.student = student;
			row.course = course;
			row.name = "enrolment";
		});
	}

	@Override
	void drift(Rows rows) {
		rows.get(Film.class, "film").stars.clear();
		rows.add(new Star(), "new").films.add(rows.get(Film.class, "film"));
		rows.remove(Enrolment.class, "enrolment");
		rows.get(Student.class, "student").courses.add(rows.add(new Course(), "new"));
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Entity(name = "Film")
	static class Film extends Named {

		@ManyToMany
		@JoinTable(name = "casting", joinColumns = @JoinColumn(name = "film_id"),
				inverseJoinColumns = @JoinColumn(name = "star_id"))
		Set<Star> stars = new HashSet<>();

	}

	@Entity(name = "Star")
	static class Star extends Named {

		@ManyToMany
		@JoinTable(name = "casting", joinColumns = @JoinColumn(name = "star_id"),
				inverseJoinColumns = @JoinColumn(name = "film_id"))
		Set<Film> films = new HashSet<>();

	}

	@Entity(name = "Student")
	static class Student extends Named {

		@ManyToMany
		@JoinTable(name = "enrolment", joinColumns = @JoinColumn(name = "student_id"),
				inverseJoinColumns = @JoinColumn(name = "course_id"))
		Set<Course> courses = new HashSet<>();

	}

	@Entity(name = "Course")
	static class Course extends Named {

	}

	record EnrolmentKey(Long student, Long course) {
	}

	@Entity(name = "Enrolment")
	@IdClass(EnrolmentKey.class)
	static class Enrolment {

		@Id
		@ManyToOne
		Student student;

		@Id
		@ManyToOne
		Course course;

		String name;

	}

}
