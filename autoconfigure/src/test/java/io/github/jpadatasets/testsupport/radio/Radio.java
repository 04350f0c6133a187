package io.github.jpadatasets.testsupport.radio;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/**
 * A whole application, configured by {@code radio/application.properties}.
 */
@SpringBootConfiguration
@EnableAutoConfiguration
public class Radio {

	public static final String CONFIGURATION = "spring.config.location=classpath:radio/application.properties";

	public static String dump(String specs, String... objects) {
		return "{\"version\": 1, \"specs\": [%s],\n\"objects\": [\n%s\n]}".formatted(specs.replace('\'', '"'),
				String.join(",\n", objects));
	}

	public static String genre(long key, String name) {
		return object("genre", key, "'name': '" + name + "', 'updated_at': '2020-01-01T00:00:00Z'");
	}

	/** The fields are JSON with single quotes. */
	public static String object(String model, long key, String fields) {
		return "{'model': 'radio.%s', 'pk': %d, 'fields': {%s}}".formatted(model, key, fields).replace('\'', '"');
	}

}
