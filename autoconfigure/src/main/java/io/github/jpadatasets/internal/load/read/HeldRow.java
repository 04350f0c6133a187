package io.github.jpadatasets.internal.load.read;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.ModelPlan;

/**
 * An object as its file has it, with names, scalars and perhaps no id.
 *
 * @param model its model
 * @param object the object
 * @param number its place among the held objects of its hierarchy, from 1
 */
record HeldRow(ModelPlan model, DumpObject object, long number) implements ReferredRow {

	RowName name() {
		return new RowName(this.model.label(), this.object.key(), this.object.origin(), this.object.hasId());
	}

}
