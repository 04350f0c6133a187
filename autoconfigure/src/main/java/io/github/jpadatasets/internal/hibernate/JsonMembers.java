package io.github.jpadatasets.internal.hibernate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.JsonMember;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.EmbeddableMappingType;
import org.hibernate.metamodel.mapping.EmbeddableValuedModelPart;
import org.hibernate.metamodel.mapping.SelectableMapping;

/**
 * Lists the attributes of an aggregate embeddable under the keys that Hibernate gives
 * them in JSON. A nested embeddable is an object only if it is an aggregate itself.
 */
final class JsonMembers {

	private final List<JsonMember> members = new ArrayList<>();

	private JsonMembers() {
	}

	static List<JsonMember> of(EmbeddableMappingType aggregate) {
		JsonMembers found = new JsonMembers();
		found.add(aggregate, List.of(), List.of());
		return List.copyOf(found.members);
	}

	private void add(EmbeddableMappingType embeddable, List<String> attributes, List<String> keys) {
		embeddable.forEachAttributeMapping((attribute) -> {
			List<String> path = append(attributes, attribute.getAttributeName());
			if (attribute instanceof EmbeddableValuedModelPart part) {
				EmbeddableMappingType inner = part.getEmbeddableTypeDescriptor();
				SelectableMapping aggregate = inner.getAggregateMapping();
				add(inner, path, (aggregate != null) ? append(keys, keyOf(aggregate)) : keys);
			}
			else {
				attribute.forEachSelectable((index, column) -> this.members
					.add(new JsonMember(path, append(keys, keyOf(column)), typeOf(attribute))));
			}
		});
	}

	private static String keyOf(SelectableMapping column) {
		return column.getSelectableName().replaceAll("[\"`]", "");
	}

	/** Hibernate's own type is never a primitive one. */
	private static Class<?> typeOf(AttributeMapping attribute) {
		return attribute.getPropertyAccess().getGetter().getReturnTypeClass();
	}

	private static List<String> append(List<String> path, String step) {
		return Stream.concat(path.stream(), Stream.of(step)).toList();
	}

}
