package io.github.jpadatasets.autoconfigure;

import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.internal.service.LoadPolicy;
import io.github.jpadatasets.internal.support.Texts;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/**
 * Finds the names under {@code datasets.load} that bind to nothing. Spring Boot ignores
 * them, so {@code max-delete=50} would leave loads without a limit.
 */
final class UnknownLoadProperties {

	private static final Log LOGGER = LogFactory.getLog(UnknownLoadProperties.class);

	private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("datasets.load");

	private static final Set<String> GUARDS = Set.of("enabled", "max-deletes", "no-cascade", "stay-in-filter",
			"allowed-models", "allow-masked", "lock-timeout", "move-generators", "undo-directory");

	/** The known names after the prefix, by their letters and digits. */
	private final Map<String, String> known = new LinkedHashMap<>();

	private final Set<String> misspeltGuards = new LinkedHashSet<>();

	private final Set<String> others = new LinkedHashSet<>();

	private UnknownLoadProperties() {
		addNames("", DatasetsProperties.Load.class);
	}

	/** Logs each such name, and returns what loads must say about them. */
	static LoadPolicy.UnknownProperties in(Environment environment) {
		UnknownLoadProperties found = new UnknownLoadProperties();
		for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
			if (source instanceof IterableConfigurationPropertySource names) {
				names.stream().filter(PREFIX::isAncestorOf).forEach((name) -> found.check(name, source));
			}
		}
		found.misspeltGuards.forEach((message) -> LOGGER.warn(message + " Every load fails until it is corrected."));
		found.others.forEach(LOGGER::warn);
		return new LoadPolicy.UnknownProperties(List.copyOf(found.misspeltGuards), List.copyOf(found.others));
	}

	private void addNames(String prefix, Class<?> type) {
		for (RecordComponent component : type.getRecordComponents()) {
			String name = prefix + DataObjectPropertyName.toDashedForm(component.getName());
			if (component.getType().isRecord()) {
				addNames(name + ".", component.getType());
			}
			else {
				this.known.put(letters(name), name);
			}
		}
	}

	private void check(ConfigurationPropertyName name, ConfigurationPropertySource source) {
		int last = name.getNumberOfElements() - 1;
		boolean indexed = name.isNumericIndex(last) && last > PREFIX.getNumberOfElements();
		ConfigurationPropertyName plain = indexed ? name.chop(last) : name;
		String letters = letters(plain.subName(PREFIX.getNumberOfElements()).toString());
		String index = indexed ? "[" + name.getLastElement(ConfigurationPropertyName.Form.ORIGINAL) + "]" : "";
		String same = this.known.get(letters);
		// DATASETS_LOAD_MAX_DELETES binds, though it is listed as max.deletes. In a file,
		// that name does not.
		if (same != null && source.getConfigurationProperty(PREFIX.append(same + index)) != null) {
			return;
		}
		String nearest = Texts.nearest(letters, this.known.keySet())
			.or(() -> Texts.nearest(plain.getLastElement(ConfigurationPropertyName.Form.UNIFORM), this.known.keySet()))
			.map(this.known::get)
			.orElse(null);
		String message = "The property " + Texts.printable(plain.toString()) + " is unknown and has no effect."
				+ ((nearest != null) ? " Did you mean " + PREFIX + "." + nearest + "?" : "");
		((nearest != null && GUARDS.contains(nearest)) ? this.misspeltGuards : this.others).add(message);
	}

	private static String letters(String name) {
		return name.replaceAll("[^a-z0-9]", "");
	}

}
