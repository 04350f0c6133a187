package io.github.jpadatasets.internal.masking.suggest;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * What the application's classes say of a field. Annotations are known by their simple
 * names, as their libraries may be absent.
 *
 * @param type its type; {@code Object} if no class has it
 * @param annotations those of the field, its getter and its elements' type
 */
record JavaMember(ResolvableType type, List<Annotation> annotations) {

	static final JavaMember UNKNOWN = of(Object.class);

	static JavaMember of(Class<?> type) {
		return new JavaMember(ResolvableType.forClass(type), List.of());
	}

	/** Returns the member of this one's class, or of its elements' class. */
	JavaMember member(String name) {
		return fields().stream()
			.filter((field) -> loose(field.getName()).equals(loose(name)))
			.findFirst()
			.map(this::memberOf)
			.orElse(UNKNOWN);
	}

	private JavaMember memberOf(Field field) {
		Method getter = ReflectionUtils.findMethod(valueClass(), "get" + StringUtils.capitalize(field.getName()));
		List<AnnotatedElement> places = new ArrayList<>(List.of(field));
		if (getter != null) {
			places.add(getter);
		}
		if (field.getAnnotatedType() instanceof AnnotatedParameterizedType generic) {
			places.addAll(List.of(generic.getAnnotatedActualTypeArguments()));
		}
		return new JavaMember(ResolvableType.forField(field, valueClass()),
				places.stream().flatMap((place) -> Stream.of(place.getAnnotations())).toList());
	}

	/** Returns the fields of an application's class. */
	List<Field> fields() {
		List<Field> fields = new ArrayList<>();
		Class<?> owner = valueClass();
		if (!owner.isEnum() && !owner.getName().matches("(java|com\\.fasterxml|tools\\.jackson)\\..*")) {
			ReflectionUtils.doWithFields(owner, fields::add, (field) -> !field.isSynthetic()
					&& !Modifier.isStatic(field.getModifiers()) && !Modifier.isTransient(field.getModifiers()));
		}
		return fields;
	}

	/** Returns the type of the elements or of a map's values, if this has any. */
	@Nullable JavaMember element() {
		Class<?> raw = this.type.toClass();
		ResolvableType element = Map.class.isAssignableFrom(raw) ? this.type.asMap().getGeneric(1)
				: Collection.class.isAssignableFrom(raw) ? this.type.asCollection().getGeneric()
						: (raw.isArray() && raw != byte[].class) ? this.type.getComponentType() : null;
		return (element != null) ? new JavaMember(element, this.annotations) : null;
	}

	Class<?> valueClass() {
		JavaMember element = element();
		return ((element != null) ? element : this).type.toClass();
	}

	/** Returns whether the application would refuse or could not read a null. */
	boolean needsValue() {
		return this.type.toClass().isPrimitive()
				|| markers().stream().anyMatch((marker) -> marker.matches("@(NotNull|NonNull|NotBlank|NotEmpty)"))
				|| this.annotations.stream()
					.anyMatch((annotation) -> (annotation instanceof Column column && !column.nullable())
							|| (annotation instanceof Basic basic && !basic.optional()));
	}

	Set<String> markers() {
		Set<String> markers = new HashSet<>(Set.of(valueClass().getSimpleName()));
		this.annotations.forEach((annotation) -> markers.add("@" + annotation.annotationType().getSimpleName()));
		return markers;
	}

	private static String loose(String name) {
		return Lexicon.fold(name).replaceAll("[-_]", "");
	}

}
