package io.github.jpadatasets.internal.model;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * How a field's value is laid out over columns and tables. An embedded address is a
 * {@link Group} of a {@link Value} for the street and a {@link ToOne} for the country,
 * whose id is a {@code Value} again.
 */
public sealed interface Shape {

	/** Returns the columns that the value occupies in its own row, in order. */
	default List<Value> values() {
		return List.of();
	}

	/** Returns the owned collections that the value is or holds. */
	default List<CollectionPlan> collections() {
		if (this instanceof Group group) {
			return group.fields().stream().flatMap((field) -> field.shape().collections().stream()).toList();
		}
		return (this instanceof Many many && travels()) ? List.of(many.collection()) : List.of();
	}

	default List<Slot> slots() {
		return values().stream().map(Value::slot).toList();
	}

	/**
	 * Returns whether a dump holds the field: it has a column or a collection of its own.
	 */
	default boolean travels() {
		return values().stream().anyMatch((value) -> !value.shared());
	}

	/**
	 * One column.
	 *
	 * @param slot the column
	 * @param type what this attribute says about its values
	 * @param shared whether the id or another field owns the column
	 * @param reader the SQL template that the application reads it through, if any
	 */
	record Value(Slot slot, ValueType type, boolean shared, @Nullable String reader) implements Shape {

		/** Returns the plain value of a column that no other field has. */
		public static Value of(Slot slot) {
			return new Value(slot, slot.type(), false, null);
		}

		@Override
		public List<Value> values() {
			return List.of(this);
		}

	}

	/**
	 * An embeddable or a composite id.
	 *
	 * @param fields its parts
	 */
	record Group(List<Field> fields) implements Shape {

		public Group {
			fields = List.copyOf(fields);
		}

		@Override
		public List<Value> values() {
			return this.fields.stream().flatMap((field) -> field.shape().values().stream()).toList();
		}

		@Override
		public boolean travels() {
			return this.fields.stream().anyMatch((field) -> field.shape().travels());
		}

	}

	/**
	 * The owning side of a to-one association.
	 *
	 * @param association where it leads
	 * @param key the referenced value, laid out over this row's columns
	 */
	record ToOne(Association association, Shape key) implements Shape {

		@Override
		public List<Value> values() {
			return this.key.values();
		}

		/**
		 * Returns whether an object is not the parts of a composite id, but fields to
		 * find a row by.
		 */
		public boolean isByFields(Map<?, ?> entries) {
			if (this.key instanceof ToOne inner) {
				return inner.isByFields(entries);
			}
			return !(this.key instanceof Group id && entries.size() == id.fields().size()
					&& entries.keySet().stream().allMatch((name) -> Field.find(id.fields(), name.toString()) != null));
		}

	}

	/**
	 * An {@code @Any} association, whose target model a second column names.
	 *
	 * @param discriminator the column that names the model
	 * @param key the column that holds the id
	 * @param targets the model for each discriminator value, as text
	 */
	record AnyOne(Value discriminator, Value key, Map<String, ModelPlan> targets) implements Shape {

		@Override
		public List<Value> values() {
			return List.of(this.discriminator, this.key);
		}

	}

	/**
	 * Rows of another table that belong or refer to this one.
	 *
	 * @param collection how they are stored
	 */
	record Many(CollectionPlan collection) implements Shape {

		@Override
		public boolean travels() {
			return this.collection.isOwned();
		}

	}

	/**
	 * A formula, which filters can use and dumps leave out.
	 *
	 * @param table the table that it is evaluated on
	 * @param template its SQL template
	 * @param type its Java type
	 */
	record Computed(String table, String template, ValueType type) implements Shape {
	}

}
