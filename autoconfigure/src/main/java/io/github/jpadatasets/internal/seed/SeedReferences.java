package io.github.jpadatasets.internal.seed;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.fixture.PlainObject;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that an object may refer to. Any value in a field with an association
 * counts as an id, as one too many only makes two files load as one.
 */
final class SeedReferences {

	private SeedReferences() {
	}

	static Stream<SeedFile.Row> of(PlainObject object, ModelPlan model) {
		return Stream.concat(in(model.hierarchy().key(), object.source().key()),
				object.fields().entrySet().stream().flatMap((entry) -> {
					// Django may name an association after its column: writer_id.
					String name = entry.getKey().toString();
					return Stream.of(name, name.replaceFirst("_id$", ""))
						.distinct()
						.flatMap((each) -> Stream.ofNullable(Field.find(model.fields(), each)))
						.flatMap((field) -> in(field.shape(), entry.getValue()));
				}));
	}

	private static Stream<SeedFile.Row> in(Shape shape, @Nullable Object value) {
		return targetsOf(shape).flatMap((target) -> partsOf(value)
			.map((part) -> new SeedFile.Row(target.hierarchy().root().label(), PlainObject.spell(part), false)));
	}

	private static Stream<ModelPlan> targetsOf(Shape shape) {
		if (shape instanceof Shape.ToOne toOne) {
			return Stream.of(toOne.association().target());
		}
		if (shape instanceof Shape.AnyOne any) {
			return any.targets().values().stream();
		}
		if (shape instanceof Shape.Many many) {
			return many.collection().associations().stream().map(Association::target);
		}
		return (shape instanceof Shape.Group group)
				? group.fields().stream().flatMap((field) -> targetsOf(field.shape())) : Stream.empty();
	}

	private static Stream<Object> partsOf(@Nullable Object value) {
		Collection<?> parts = (value instanceof Map<?, ?> map) ? List.of(map.keySet(), map.values())
				: (value instanceof Collection<?> elements) ? elements : List.of();
		return Stream.concat(Stream.ofNullable(value), parts.stream().flatMap(SeedReferences::partsOf));
	}

}
