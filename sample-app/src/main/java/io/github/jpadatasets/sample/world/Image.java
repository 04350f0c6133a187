package io.github.jpadatasets.sample.world;

import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

/**
 * A picture.
 */
@Entity
@Table(name = "world_image")
public class Image extends ExercisePlugin {

	private String url;

	private @Nullable String caption;

	public String getUrl() {
		return this.url;
	}

	public @Nullable String getCaption() {
		return this.caption;
	}

}
