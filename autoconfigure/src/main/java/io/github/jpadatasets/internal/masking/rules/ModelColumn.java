package io.github.jpadatasets.internal.masking.rules;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.SoftDelete;

/**
 * A column in the rows of one concrete model, or in those of its collections.
 *
 * @param model the model
 * @param slot the column
 */
public record ModelColumn(ModelPlan model, Slot slot) {

	/** Returns the models of a family that have rows and can be dumped. */
	public static List<ModelPlan> concrete(List<ModelPlan> models) {
		return models.stream().filter((model) -> !model.isAbstract() && isSupported(model)).toList();
	}

	static boolean isSupported(ModelPlan model) {
		try {
			model.requireSupported();
			return true;
		}
		catch (DatasetException ex) {
			return false;
		}
	}

	/** Returns a model and those above it. */
	static Stream<ModelPlan> lineOf(ModelPlan model) {
		return model.hierarchy().models().stream().filter(model::isA);
	}

	/** Returns the collections that travel with a model's rows. */
	public static List<CollectionPlan> collectionsOf(ModelPlan model) {
		return model.hierarchy().collections().stream().filter((collection) -> model.isA(collection.owner())).toList();
	}

	public boolean isKey() {
		return this.model.hierarchy().idSlots().contains(this.slot);
	}

	public boolean isSoftDeleteColumn() {
		SoftDelete softDelete = this.model.hierarchy().softDelete();
		return softDelete != null && softDelete.slot() == this.slot;
	}

	/**
	 * Returns whether the database has the column, which it may lack before a migration.
	 */
	public boolean isStored(Database database) {
		StoredTable table = database.findTable(this.slot.table());
		return table != null && table.find(this.slot.column()) != null;
	}

	/** Returns the name under which rules know the column's field. */
	public String field() {
		return Leaf.of(this.model)
			.stream()
			.filter((leaf) -> leaf.shape().slots().contains(this.slot))
			.min(Comparator.comparing((leaf) -> !leaf.ownSlots().contains(this.slot)))
			.map(Leaf::name)
			.orElseGet(() -> Names.plain(this.slot.column()));
	}

	/** Says that the column cannot take a rule. */
	public DatasetException refuse(MaskingRule rule, String reason) {
		return new DatasetException(Reason.BAD_CONFIGURATION,
				"The masking rule " + rule + " does not suit " + this + ": " + reason + ".", this.model.label(), null,
				field(), null);
	}

	@Override
	public String toString() {
		return this.model + "." + field();
	}

}
