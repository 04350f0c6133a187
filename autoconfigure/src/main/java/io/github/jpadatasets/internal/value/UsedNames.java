package io.github.jpadatasets.internal.value;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;

/**
 * The names of rows that one file gives, and the text by which it may refer to any.
 */
public final class UsedNames extends ShapeWalk {

	private final Set<Name> given = new HashSet<>();

	private final Set<Name> mentioned = new HashSet<>();

	private final Map<ModelPlan, WrittenFields> fields = new HashMap<>();

	private final Predicate<String> wanted;

	/**
	 * Starts with none.
	 * @param wanted tells the text that is worth keeping
	 */
	public UsedNames(Predicate<String> wanted) {
		this.wanted = wanted;
	}

	public void add(ModelPlan model, DumpObject object) {
		String name = object.name();
		if (name != null) {
			this.given.add(new Name(model.hierarchy(), name));
		}
		walk(model.hierarchy().key(), object.key());
		members(model, object.fields());
	}

	private void members(ModelPlan model, Map<?, ?> entries) {
		List<Field> known = this.fields.computeIfAbsent(model, WrittenFields::of).all();
		entries.forEach((name, value) -> {
			String[] path = name.toString().split("__", 2);
			member(known, path[0], (path.length > 1) ? Collections.singletonMap(path[1], value) : value);
		});
	}

	@Override
	protected Object value(Shape.Value column, Object value) {
		return value;
	}

	@Override
	protected Object reference(Shape.ToOne reference, Object value) {
		ModelPlan target = reference.association().target();
		if (value instanceof Map<?, ?> entries) {
			members(target, entries);
		}
		else if (this.wanted.test(value.toString())) {
			this.mentioned.add(new Name(target.hierarchy(), value.toString()));
		}
		return value;
	}

	/** Returns whether one of two files gives a name that the other gives or uses. */
	public boolean areSharedWith(UsedNames other) {
		return !(Collections.disjoint(this.given, other.given) && Collections.disjoint(this.given, other.mentioned)
				&& Collections.disjoint(this.mentioned, other.given));
	}

	private record Name(Hierarchy hierarchy, String text) {
	}

}
