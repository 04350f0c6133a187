package io.github.jpadatasets.internal.value;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Finds and replaces the ids that declared references name inside one column's JSON
 * values or arrays. An array at the end of a path stands for its elements. A member that
 * no id of the target could be, such as {@code ""} for a number, is none.
 */
public final class IdsInValue {

	private final BoundSchema layout;

	private final Codec codec;

	private final boolean isText;

	private final Map<Hierarchy, Codec> idCodecs = new HashMap<>();

	public IdsInValue(Slot slot, BoundSchema layout) {
		this.layout = layout;
		this.codec = layout.codec(slot);
		this.isText = layout.type(slot).kind() == ColumnType.Kind.TEXT;
	}

	/** Hands over each id as its target's column would hold it, in a fixed order. */
	public void forEach(Object stored, List<Association> references, BiConsumer<Association, Object> action) {
		replace(stored, references, (reference, id) -> {
			action.accept(reference, id);
			return id;
		});
	}

	/**
	 * Returns the stored value with each id replaced once, or the same instance if none
	 * changes. Throws a {@link BadValue} that shows no part of the value.
	 */
	public Object replace(Object stored, List<Association> references, BiFunction<Association, Object, Object> change) {
		Object value = open(stored);
		AtomicBoolean changed = new AtomicBoolean();
		for (Association reference : references) {
			value = Objects.requireNonNull(reference.inside())
				.replace(value, (member) -> visit(member, reference, (id) -> {
					Object other = change.apply(reference, id);
					changed.compareAndSet(false, !Objects.deepEquals(id, other));
					return other;
				}));
		}
		if (!changed.get()) {
			return stored;
		}
		Object plain = Objects.requireNonNull(unwrap(value));
		return this.codec.read(this.isText ? Json.write(plain) : plain);
	}

	/** Converts between the ids of a reference's target and their spelling in a dump. */
	public Codec idCodec(Association reference) {
		return this.idCodecs.computeIfAbsent(reference.target().hierarchy(),
				(target) -> this.layout.codec(target.idSlots().get(0)));
	}

	private @Nullable Object open(Object stored) {
		try {
			Object plain = this.codec.write(stored);
			return (!this.isText) ? plain : plain.toString().isBlank() ? null : Json.parse(plain.toString());
		}
		catch (JacksonException | BadValue ex) {
			throw new BadValue("a reference is declared inside the value, which cannot be read as JSON");
		}
	}

	private @Nullable Object visit(@Nullable Object member, Association reference, UnaryOperator<Object> change) {
		Hierarchy target = reference.target().hierarchy();
		if (member instanceof List<?> elements) {
			return elements.stream().map((element) -> visit(element, reference, change)).toList();
		}
		if (member instanceof Map<?, ?>) {
			throw new BadValue("the reference to " + reference.target() + " leads to a JSON object, and not to an id."
					+ " Add the key of the id to the path, as in " + reference.field() + "__id");
		}
		if (member instanceof Visited visited && visited.target() != target) {
			throw new BadValue("one member is declared as a reference to both " + visited.target() + " and " + target);
		}
		Object id = (member != null && !(member instanceof Visited)) ? readId(member, reference) : null;
		if (id == null) {
			return member;
		}
		Object other = change.apply(id);
		Object plain = Objects.deepEquals(id, other) ? member : idCodec(reference).write(other);
		return new Visited(target, (member instanceof String) ? String.valueOf(plain) : plain);
	}

	private @Nullable Object readId(Object member, Association reference) {
		try {
			return idCodec(reference).read(member);
		}
		catch (BadValue ex) {
			return null;
		}
	}

	private static @Nullable Object unwrap(@Nullable Object value) {
		if (value instanceof List<?> elements) {
			return elements.stream().map(IdsInValue::unwrap).toList();
		}
		if (value instanceof Map<?, ?> members) {
			Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
			members.forEach((key, member) -> copy.put(key, unwrap(member)));
			return copy;
		}
		return (value instanceof Visited visited) ? visited.member() : value;
	}

	/** Keeps a second path that names the same member from replacing it again. */
	private record Visited(Hierarchy target, @Nullable Object member) {

	}

}
