package io.github.jpadatasets.internal.masking.values;

import java.util.Locale;

import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * Where made-up values come from.
 *
 * @param locale their language and country
 * @param classLoader the application's, in which Datafaker is looked for
 */
public record FakeSource(Locale locale, @Nullable ClassLoader classLoader) {

	public boolean isPresent() {
		return ClassUtils.isPresent("net.datafaker.Faker", this.classLoader);
	}

	Fakes open(Secret secret) {
		if (!isPresent()) {
			throw new MaskFailure("the rule needs Datafaker. Add the dependency net.datafaker:datafaker, or use hash");
		}
		return new Fakes(secret, this.locale);
	}

}
