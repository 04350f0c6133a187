package io.github.jpadatasets.internal.model;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.support.JsonPath;
import org.jspecify.annotations.Nullable;

/**
 * An association: columns that refer to a row of a model, as {@code orders.customer_id}
 * does.
 *
 * @param field the name of the field
 * @param slots the referring columns
 * @param target the model referred to
 * @param referenced the target's columns, where they are not its id
 * @param constrained whether the mapping promises that the target exists
 * @param cascades whether deleting the referring row deletes the target
 * @param guard the condition under which the columns refer to this target
 * @param inside where the ids are, if the one column is a JSON value or an array that
 * holds any number of them
 */
public record Association(String field, List<Slot> slots, ModelPlan target, List<ColumnName> referenced,
		boolean constrained, boolean cascades, @Nullable Guard guard, @Nullable JsonPath inside) {

	public Association(String field, List<Slot> slots, ModelPlan target, List<ColumnName> referenced,
			boolean constrained, boolean cascades, @Nullable Guard guard) {
		this(field, slots, target, referenced, constrained, cascades, guard, null);
	}

	/** Returns whether both read their ids from the same place in a row. */
	public boolean hasPlaceOf(Association other) {
		return this.slots.equals(other.slots) && Objects.equals(this.inside, other.inside);
	}

	/** Returns the target's columns, in the order of {@link #slots()}. */
	public List<Slot> targetSlots() {
		return this.referenced.isEmpty() ? this.target.hierarchy().idSlots() : this.target.find(this.referenced);
	}

	/**
	 * Returns the condition that a row's columns refer to this target rather than another
	 * model.
	 */
	public Condition applies(Function<Slot, String> column) {
		return (this.guard != null) ? Condition.of(this.guard.holds(column)) : Condition.ALWAYS;
	}

	public boolean isToId() {
		return targetSlots().equals(this.target.hierarchy().idSlots());
	}

	public Association withGuard(@Nullable Guard condition) {
		return new Association(this.field, this.slots, this.target, this.referenced, this.constrained, this.cascades,
				condition, this.inside);
	}

	/**
	 * A condition on columns of the referring row: the discriminator of an {@code @Any},
	 * or the filter of a spec that declares a reference.
	 *
	 * @param slots the columns
	 * @param test gives the SQL, from an expression for each of them
	 */
	public record Guard(List<Slot> slots, Function<List<String>, String> test) {

		/** Creates the guard of an {@code @Any}, from its value as SQL. */
		public Guard(Slot discriminator, String literal) {
			this(List.of(discriminator), new Discriminator(literal));
		}

		/** Returns the condition as SQL without parameters. */
		public String holds(Function<Slot, String> column) {
			return this.test.apply(this.slots.stream().map(column).toList());
		}

		/** Returns this condition on other columns, which have the same values. */
		public Guard on(List<Slot> others) {
			return new Guard(others, this.test);
		}

		public Guard and(Guard other) {
			int size = this.slots.size();
			return new Guard(Stream.concat(this.slots.stream(), other.slots.stream()).toList(),
					(columns) -> this.test.apply(columns.subList(0, size)) + " and "
							+ other.test.apply(columns.subList(size, columns.size())));
		}

		/**
		 * Returns the column of an {@code @Any}. Only the database can judge a filter.
		 */
		public @Nullable Slot discriminator() {
			return (this.test instanceof Discriminator) ? this.slots.get(0) : null;
		}

		/** Returns whether a value of the {@link #discriminator()} names this target. */
		public boolean isNamedBy(Object value) {
			String text = value.toString().stripTrailing();
			return this.test instanceof Discriminator discriminator && (discriminator.literal().equals(text)
					|| discriminator.literal().equals("'" + text.replace("'", "''") + "'"));
		}

	}

	private record Discriminator(String literal) implements Function<List<String>, String> {

		@Override
		public String apply(List<String> columns) {
			return columns.get(0) + " = " + this.literal;
		}

	}

}
