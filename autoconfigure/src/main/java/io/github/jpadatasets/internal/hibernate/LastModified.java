package io.github.jpadatasets.internal.hibernate;

import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import org.hibernate.annotations.CurrentTimestamp;
import org.hibernate.generator.EventType;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.EmbeddableValuedModelPart;

import org.springframework.core.annotation.MergedAnnotations;

/**
 * Finds the columns that the application sets at each change of a row.
 */
final class LastModified {

	/** By name, as Spring Data is optional. */
	private static final List<String> ANNOTATIONS = List.of("org.hibernate.annotations.UpdateTimestamp",
			"org.springframework.data.annotation.LastModifiedDate",
			"org.springframework.data.annotation.LastModifiedBy");

	private LastModified() {
	}

	/** Returns those of an attribute, which may be an embeddable that has some. */
	static List<Slot> columnsOf(AttributeMapping attribute, Shape shape) {
		if (attribute.getPropertyAccess() != null
				&& attribute.getPropertyAccess().getGetter().getMember() instanceof AnnotatedElement member
				&& isLastModified(member)) {
			return shape.slots();
		}
		List<Slot> columns = new ArrayList<>();
		if (attribute instanceof EmbeddableValuedModelPart embedded && shape instanceof Shape.Group group) {
			embedded.getEmbeddableTypeDescriptor().forEachAttributeMapping((part) -> {
				Field field = Field.find(group.fields(), part.getAttributeName());
				if (field != null) {
					columns.addAll(columnsOf(part, field.shape()));
				}
			});
		}
		return columns;
	}

	private static boolean isLastModified(AnnotatedElement member) {
		CurrentTimestamp current = member.getAnnotation(CurrentTimestamp.class);
		return (current != null && List.of(current.event()).contains(EventType.UPDATE))
				|| ANNOTATIONS.stream().anyMatch(MergedAnnotations.from(member)::isPresent);
	}

}
