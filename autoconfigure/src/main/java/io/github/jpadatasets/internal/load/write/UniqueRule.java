package io.github.jpadatasets.internal.load.write;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.ConflictRule;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.load.stage.TableRoles;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.support.Advice;

/**
 * A unique index or an exclusion constraint, applied to the staged rows of its table.
 */
final class UniqueRule {

	private final StagedDump dump;

	private final TableWriter writer;

	private final StagedTable staged;

	private final Stage stage;

	private final ConflictRule rule;

	private final boolean plain;

	/**
	 * Applies a rule.
	 * @param plain whether it is a unique constraint on staged columns that covers all
	 * rows
	 */
	UniqueRule(StagedDump dump, TableWriter writer, ConflictRule rule, boolean plain) {
		this.dump = dump;
		this.writer = writer;
		this.staged = writer.staged();
		this.stage = this.staged.stage();
		this.rule = rule;
		this.plain = plain;
	}

	/**
	 * Returns the rules of a table that are not plain, as far as staged columns have a
	 * part in them.
	 */
	static List<UniqueRule> otherThanPlain(StagedDump dump, TableWriter writer) {
		StagedTable staged = writer.staged();
		return dump.dialect()
			.writeCatalogue()
			.otherRules(dump.database(), staged.table(), (columns) -> staged.slotsOf(columns).isPresent())
			.stream()
			.map((rule) -> new UniqueRule(dump, writer, rule, false))
			.filter((rule) -> !rule.slots().isEmpty())
			.toList();
	}

	boolean isPlain() {
		return this.plain;
	}

	boolean nullsDistinct() {
		return this.rule.nullsDistinct();
	}

	/** Returns the staged columns that decide whether rows clash. */
	List<Slot> slots() {
		return slotsOf(this.rule.columns());
	}

	/** Returns those of them that it compares in a way that meets a test. */
	List<Slot> slots(Predicate<ConflictRule.Term> wanted) {
		return slotsOf(this.rule.columns(wanted));
	}

	private List<Slot> slotsOf(List<String> columns) {
		return columns.stream()
			.flatMap((column) -> this.staged.slotsOf(List.of(column)).orElse(List.of()).stream())
			.toList();
	}

	/**
	 * Returns the condition that another stored row clashes with the staged row as it is
	 * first written.
	 */
	Condition clashesWith(String alias) {
		return clashesWith(alias, this.plain ? Stage::column : this.writer.placeholders()::value);
	}

	/** Returns the same for other values in the staged row. */
	Condition clashesWith(String alias, Function<Slot, String> value) {
		return this.rule.clash((column) -> alias + "." + column, row(value), this.dump.database().values())
			.and(Condition.of(this.staged.sameId(alias)).not());
	}

	/**
	 * Returns the condition that a staged row with these values can clash with no row at
	 * all.
	 */
	Condition exempts(Function<Slot, String> value) {
		return Condition.of(this.dump.dialect()
			.isNotTrue(this.rule.clash(row(value), row(value), this.dump.database().values()).text()));
	}

	private UnaryOperator<String> row(Function<Slot, String> value) {
		return this.rule.withGenerated((column) -> this.staged.slotsOf(List.of(column))
			.map((slots) -> value.apply(slots.get(0)))
			.orElseGet(() -> unmapped(column)));
	}

	/**
	 * A column that the load does not write keeps its value, or takes its default if that
	 * calls no function.
	 */
	private String unmapped(String column) {
		Rows stored = Rows.of(this.staged.table().sql() + " n").where(this.staged.sameId("n"));
		String value = "(" + stored.select("n." + column) + ")";
		String initial = this.staged.table().column(column).defaultSql();
		return (initial == null || initial.contains("(")) ? value
				: "case when " + stored.exist() + " then " + value + " else " + initial + " end";
	}

	/**
	 * Returns the rows to be written that may still clash. In a plain rule, none with a
	 * placeholder does.
	 */
	Rows unresolved() {
		Rows written = this.writer.rows(Delta.Action.INSERT, Delta.Action.UPDATE);
		return this.plain ? written.where("not " + this.writer.placeholders().cover(slots())) : written;
	}

	/** Returns those of {@link #unresolved()} that a stored row is in the way of. */
	Rows blocked() {
		return unresolved().where(stored().where(clashesWith("h")).exist());
	}

	/** Returns all stored rows, as {@code h}. */
	Rows stored() {
		return Rows.of(this.staged.table().sql() + " h");
	}

	/**
	 * Fails if any of the rows clashes with a stored row {@code h} that will stay as it
	 * is.
	 */
	void requireFree(Rows rows, Condition clashes) {
		requireFree(rows, clashes,
				"stays in the database. Delete that row, or dump it with another value" + suggestCure());
	}

	private String suggestCure() {
		if (this.stage.labels().stream().allMatch(this.dump.specs()::isCopied)) {
			return ". A copy gets one from " + Advice.option("DumpOptions.set") + " or from a mapper";
		}
		List<Slot> named = slots((term) -> true).stream()
			.filter((slot) -> !this.stage.hierarchy().decidesScope(slot))
			.toList();
		boolean identifies = this.rule.condition() == null
				&& this.rule.terms().stream().allMatch(ConflictRule.Term::isEquality);
		return (!identifies || named.isEmpty() || this.stage.labels().stream().allMatch(this.dump.specs()::isMatched))
				? "" : ". If both are the same row under different ids, give the spec a match_by on "
						+ this.stage.fieldNames(named) + ", or dump again with " + Advice.option("DatasetSpec.matchBy");
	}

	void requireFree(Rows rows, Condition clashes, String explanation) {
		this.stage.find(rows.where(stored().where(clashes).exist())).ifPresent((found) -> {
			Rows others = this.stage.all()
				.join(this.staged.table().sql() + " h", clashes.text())
				.where("s.seq = " + found.seq());
			throw failure(found.seq(),
					new TableRoles(this.dump).role(this.staged.table()).first("h", others.toString()), explanation);
		});
	}

	/**
	 * Returns the failure for a staged row that clashes with another.
	 * @param explanation what the other row does, as the end of a sentence
	 */
	DatasetException failure(long seq, RowName other, String explanation) {
		String clash = this.plain ? " must be unique, but " + other + " has it and "
				: " clashes with " + other + " under " + StoredTable.fold(this.rule.name()) + ", and that row ";
		return this.stage.name(seq)
			.failure(Reason.CONSTRAINT, this.stage.fieldNames(slots()),
					this.stage.show(seq, slots()) + clash + explanation + ".");
	}

}
