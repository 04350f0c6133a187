package io.github.jpadatasets.internal.masking;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.masking.suggest.Exposure;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.rows.RowTest;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.value.Row;

/**
 * Masks one dump. The defaults change nothing.
 */
public interface Masker extends AutoCloseable {

	/** For a dump that is not masked. */
	Masker NONE = new Masker() {
	};

	/** Returns the top-level entries of the dump, given the others. */
	default Map<String, Object> extras(Map<String, Object> others) {
		return others;
	}

	/** Returns a spec as the dump holds it. */
	default Map<String, Object> spec(ResolvedSpec spec) {
		return spec.toPlain();
	}

	/** Returns a plain id as the dump holds it. */
	default Object key(ModelPlan model, Object key) {
		return key;
	}

	/** Returns the conditions that the database must judge for each row of a model. */
	default List<RowTest> tests(ModelPlan model) {
		return List.of();
	}

	/** Returns where the rows of one spec go, which pass on to the next in id order. */
	default Rows rows(ModelPlan model, Rows next) {
		return next;
	}

	/** Makes the checks that need all rows, and returns the warnings. */
	default List<String> finish() {
		return List.of();
	}

	/** Returns what went out unmasked, given the models of which objects did. */
	default Exposure exposure(List<ModelPlan> dumped) {
		return Exposure.NONE;
	}

	@Override
	default void close() {
	}

	/**
	 * Takes rows, and may change them.
	 */
	@FunctionalInterface
	interface Rows {

		/**
		 * Takes a row with its collections.
		 * @param type the id of its model; negative if that is unknown
		 */
		void add(int type, Row row);

		/** Passes on what is held back. */
		default void end() {
		}

	}

}
