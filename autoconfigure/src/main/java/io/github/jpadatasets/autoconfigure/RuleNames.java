package io.github.jpadatasets.autoconfigure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Gives masking rules back the names under which they were written. Outside brackets,
 * Spring Boot drops {@code *} and letters beyond ASCII from a map's key, and a rule for
 * {@code contacts.*.phone} would then miss what it is meant to mask.
 */
final class RuleNames {

	private static final String PREFIX = "datasets.masking.rules.";

	private RuleNames() {
	}

	static Map<String, String> restore(Map<String, String> bound, ConfigurableEnvironment environment) {
		Map<String, String> written = new LinkedHashMap<>();
		for (PropertySource<?> source : environment.getPropertySources()) {
			if (source instanceof EnumerablePropertySource<?> names) {
				Stream.of(names.getPropertyNames())
					.filter((name) -> name.startsWith(PREFIX) && !name.contains("["))
					.forEach((name) -> written.putIfAbsent(name.substring(PREFIX.length()),
							environment.resolvePlaceholders(Objects.toString(source.getProperty(name), ""))));
			}
		}
		List<ConfigurationPropertyName> damaged = written.keySet()
			.stream()
			.filter((key) -> !key.matches("[\\w.-]+"))
			.map(RuleNames::adapt)
			.toList();
		// A sound name that differs from a damaged one only in what was dropped may have
		// got its value.
		Map<String, String> rules = new LinkedHashMap<>(bound);
		rules.keySet().removeIf((key) -> damaged.stream().map(RuleNames::keyOf).anyMatch(key::equals));
		written.forEach((key, value) -> {
			if (damaged.contains(adapt(key))) {
				rules.put(key, value);
			}
		});
		return rules;
	}

	private static ConfigurationPropertyName adapt(String key) {
		return ConfigurationPropertyName.adapt(key, '.');
	}

	private static String keyOf(ConfigurationPropertyName name) {
		return IntStream.range(0, name.getNumberOfElements())
			.mapToObj((i) -> name.getElement(i, ConfigurationPropertyName.Form.ORIGINAL))
			.collect(Collectors.joining("."));
	}

}
