package io.github.jpadatasets.sample.world;

import jakarta.persistence.Entity;
import jakarta.persistence.Table;

/**
 * A question with its answer.
 */
@Entity
@Table(name = "world_question")
public class Question extends ExercisePlugin {

	private String text;

	private String answer;

	public String getText() {
		return this.text;
	}

	public String getAnswer() {
		return this.answer;
	}

}
