package io.github.jpadatasets;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Tells the functions of datasets that can be run at any time.
 */
final class SpecFunctions {

	private SpecFunctions() {
	}

	/**
	 * Returns whether a function holds nothing but plain values, and so has no repository
	 * or other bean to ask.
	 */
	static boolean isSelfContained(Object function) {
		List<Class<?>> held = new ArrayList<>();
		ReflectionUtils.doWithFields(function.getClass(), (field) -> held.add(field.getType()),
				(field) -> !Modifier.isStatic(field.getModifiers()));
		return held.stream()
			.allMatch((type) -> ClassUtils.isSimpleValueType(type) || type == DatasetSpec.class
					|| type == DatasetSpec[].class);
	}

}
