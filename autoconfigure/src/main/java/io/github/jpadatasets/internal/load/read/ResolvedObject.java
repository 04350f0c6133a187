package io.github.jpadatasets.internal.load.read;

import java.util.List;
import java.util.Set;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import org.jspecify.annotations.Nullable;

/**
 * An object in plain values, with what those no longer tell.
 *
 * @param object the object
 * @param origin where it stands, if a person wrote it
 * @param missingId the id columns that hold placeholders of its own
 * @param provisional whether its id holds any placeholder, such as its parent's
 * @param relativeDates the columns whose values were relative dates
 */
record ResolvedObject(DumpObject object, @Nullable Origin origin, List<Slot> missingId, boolean provisional,
		Set<Slot> relativeDates) {

	/** Returns an object that needed nothing. */
	static ResolvedObject of(DumpObject object) {
		return new ResolvedObject(object, object.origin(), List.of(), false, Set.of());
	}

	ResolvedObject with(DumpObject changed) {
		if (changed == this.object) {
			return this;
		}
		boolean sameId = changed.key().equals(this.object.key());
		return new ResolvedObject(changed, this.origin, sameId ? this.missingId : List.of(), sameId && this.provisional,
				this.relativeDates);
	}

	RowName name(ModelPlan model) {
		return new RowName(model.label(), this.object.key(), this.origin, !this.provisional);
	}

	boolean isStandalone() {
		return this.origin != null && this.origin.standalone();
	}

}
