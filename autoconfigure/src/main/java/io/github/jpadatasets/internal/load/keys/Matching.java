package io.github.jpadatasets.internal.load.keys;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Says which rows of a stage are matched by which natural key. That of a spec holds for
 * all rows of its model, and any other only for those without an id.
 *
 * @param specs the dump's specs
 * @param stage the stage
 */
record Matching(CombinedSpecs specs, Stage stage) {

	List<NaturalKey> keys() {
		return Stream
			.concat(this.specs.naturalKeys(this.stage.hierarchy()).stream(),
					this.stage.withoutId().naturalKeys().values().stream())
			.distinct()
			.toList();
	}

	Optional<NaturalKey> keyOf(ModelPlan model) {
		return this.specs.naturalKeyOf(model)
			.or(() -> Optional.ofNullable(this.stage.withoutId().naturalKeys().get(model)));
	}

	Condition isMatchedBy(NaturalKey key) {
		Condition ofModel = this.stage.isOf((model) -> keyOf(model).filter(key::equals).isPresent());
		return this.specs.naturalKeys().contains(key) ? ofModel : ofModel.and(this.stage.isWithoutId());
	}

	Condition isMatched() {
		return Condition.any(keys().stream().map(this::isMatchedBy).toList());
	}

	/** Returns the condition that a row is new whatever is stored. */
	Condition isNew() {
		return this.stage.isOf(this.specs::isCopied)
			.or(this.stage.isOf(this.stage.withoutId().inserted()::contains).and(this.stage.isWithoutId()));
	}

	/**
	 * Returns the condition that a reference by id cannot mean a stored row that an
	 * object without an id was matched with.
	 */
	static String isNotStored(StagedDump dump, ModelPlan target, List<String> id) {
		Stage stage = dump.findStage(target.hierarchy());
		if (stage == null || stage.origins().allHaveIds()) {
			return Condition.ALWAYS.text();
		}
		RowSource stored = new RowSource(target.hierarchy().root(), "z");
		return "not " + stored.exists(Sql.equal(stored.key(), id));
	}

}
