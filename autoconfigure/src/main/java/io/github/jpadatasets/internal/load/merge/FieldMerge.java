package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.merge.Conflicts.Subject;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Merges dumped rows with their stored ones, field by field. One pass notes a
 * {@link Verdict} for each field of each row, in a table {@code v}; the conflicts and the
 * merged rows are read from that.
 */
final class FieldMerge {

	private final Merge merge;

	private final MergedRows rows;

	private final Side dump;

	private final Side base;

	private final Side stored;

	private final Differences byDump;

	private final Differences byTarget;

	private final Differences between;

	/** The class comes first. */
	private final List<MergeField> fields = new ArrayList<>(List.of(MergeField.CLASS));

	/**
	 * Prepares the merge.
	 * @param byDump how the dump differs from the base
	 * @param between how the stored rows differ from the dump
	 */
	FieldMerge(Merge merge, MergedRows rows, Side dump, Side base, Differences byDump, Differences between) {
		this.merge = merge;
		this.rows = rows;
		this.dump = dump;
		this.base = base;
		this.stored = rows.stored();
		this.byDump = byDump;
		this.between = between;
		this.byTarget = new Differences(this.stored, this.base, rows.fields(), merge.sets());
		this.fields.addAll(rows.fields());
	}

	/**
	 * Merges rows.
	 * @param triples joins the three sides. Without a base, the dump is to win
	 */
	void run(Rows triples) {
		Database database = this.merge.database();
		TemporaryTable table = database.temporary()
			.column("seq", ColumnType.BIGINT)
			.columns("v", Collections.nCopies(this.fields.size(), ColumnType.INT))
			.index("seq")
			.create();
		database.prepare(table, database.update("insert into " + table + " "
				+ triples.select(this.dump.seq() + ", " + Sql.list(this.fields.stream().map(this::verdict).toList()))));
		Rows verdicts = Rows.of(table + " v");
		List<Integer> highest = database
			.first(Sql.of(verdicts.select(this.fields.stream().map((field) -> "max(" + column(field) + ")").toList())),
					(row) -> {
						List<Integer> found = new ArrayList<>();
						for (int i = 1; i <= this.fields.size(); i++) {
							found.add(row.getInt(i));
						}
						return found;
					})
			.orElseThrow();
		Function<Verdict, Function<MergeField, Condition>> has = (
				verdict) -> (field) -> (highest.get(this.fields.indexOf(field)) < verdict.ordinal()) ? Condition.NEVER
						: Condition.of(column(field) + " = " + verdict.ordinal());
		for (MergeField field : this.fields) {
			Subject subject = new Subject(Kind.CHANGED, this.rows, field,
					(field == MergeField.CLASS)
							? "one side changed the row's class, and the other its class or a field that it would lose"
							: "both sides changed it");
			RowSet conflicting = this.merge.sets()
				.of(verdicts.where(has.apply(Verdict.CONFLICT).apply(field)), "v.seq");
			RowSet owners = this.merge.sets().of(verdicts.where(has.apply(Verdict.MEMBERS).apply(field)), "v.seq");
			if (!owners.isEmpty()) {
				conflicting.addAll(new MemberMerge(this.merge, this.rows, field.collections().get(0)).run(owners));
			}
			this.merge.conflicts().decide(subject, conflicting);
		}
		Condition dumpWins = this.merge.conflicts().answers().is(this.dump, Kind.CHANGED, Answer.DUMP);
		this.rows.addPartial(
				verdicts.join(this.dump.from(), this.dump.seq() + " = v.seq")
					.join(this.stored.from(), this.stored.sameId(this.dump)),
				(field) -> has.apply(Verdict.DUMP)
					.apply(field)
					.or(has.apply(Verdict.CONFLICT).apply(field).and(dumpWins)),
				has.apply(Verdict.MEMBERS));
	}

	private String column(MergeField field) {
		return "v.v" + this.fields.indexOf(field);
	}

	private String verdict(MergeField field) {
		if (field == MergeField.CLASS) {
			return classVerdict();
		}
		Condition gained = field.any((slot) -> this.dump.gives(slot).and(this.stored.gives(slot).not()),
				(plan) -> this.dump.gives(plan).and(this.stored.gives(plan).not()));
		String bothChanged = switch (field.rule()) {
			case WHOLE -> Verdict.CONFLICT.code();
			case POSITION -> Verdict.STORED.code();
			case BY_MEMBER -> Verdict.MEMBERS.code();
			case LAST_MODIFIED -> when(isDumpLater(field), Verdict.DUMP, Verdict.STORED.code());
		};
		// A field that the stored class lacks counts only if the row changes its class.
		return when(gained.and(this.stored.isOf(field::isIn).not()), Verdict.DUMP,
				when(this.between.in(field).or(gained).not(), Verdict.STORED,
						when(this.base.isAbsent(), Verdict.DUMP,
								MergedRows.choose(this.byDump.unknownToOther(field),
										field.isLastModified() ? bothChanged : Verdict.CONFLICT.code(),
										when(this.byDump.in(field).not(), Verdict.STORED,
												when(this.byTarget.in(field).not(), Verdict.DUMP, bothChanged))))));
	}

	private static String when(Condition condition, Verdict verdict, String otherwise) {
		return MergedRows.choose(condition, verdict.code(), otherwise);
	}

	private Condition isDumpLater(MergeField stamps) {
		if (this.merge.isUndo()) {
			return Condition.NEVER;
		}
		return stamps.slots()
			.stream()
			.filter((slot) -> Set.of(ColumnType.Kind.INSTANT, ColumnType.Kind.TIMESTAMP, ColumnType.Kind.DATE)
				.contains(this.merge.dump().layout().type(slot).kind()))
			.findFirst()
			.map((time) -> Condition.of(this.stored.column(time) + " is null")
				.or(Condition.of(this.dump.column(time) + " > " + this.stored.column(time))))
			.orElse(Condition.ALWAYS);
	}

	/**
	 * A change of class conflicts with the other side's change to a field that it drops.
	 */
	private String classVerdict() {
		Condition dropsDumpsChange = Condition.any(this.rows.fields()
			.stream()
			.filter((field) -> !field.isLastModified())
			.map((field) -> this.stored.isOf(field::isIn).not().and(this.byDump.in(field)))
			.toList());
		Condition dropsTargetsChange = Condition.any(this.rows.fields()
			.stream()
			.filter((field) -> !field.isLastModified())
			.map((field) -> this.dump.isOf(field::isIn).not().and(this.byTarget.in(field)))
			.toList());
		Condition dumpKeptClass = Condition.of(this.dump.model() + " = " + this.base.model())
			.and(this.byTarget.inClass());
		return when(this.between.inClass().not(), Verdict.STORED,
				when(this.base.isAbsent(), Verdict.DUMP, MergedRows.choose(dumpKeptClass,
						when(dropsDumpsChange, Verdict.CONFLICT, Verdict.STORED.code()),
						when(this.byTarget.inClass().or(dropsTargetsChange), Verdict.CONFLICT, Verdict.DUMP.code()))));
	}

	private enum Verdict {

		STORED, DUMP, CONFLICT,

		/** Both sides changed a collection that merges by member. */
		MEMBERS;

		String code() {
			return String.valueOf(ordinal());
		}

	}

}
