package io.github.jpadatasets.sample.world;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;

/**
 * Formatted text.
 */
@Entity
@Table(name = "world_rich_text")
public class RichText extends ExercisePlugin {

	@Column(length = 10_000)
	private String html;

	public String getHtml() {
		return this.html;
	}

}
