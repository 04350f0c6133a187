package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.merge.RowObjects.Values;
import io.github.jpadatasets.internal.load.merge.RowSets.RowSet;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Sorts conflicts by their answers, counts them all, and keeps as many with their values
 * as a small heap can hold.
 */
final class Conflicts {

	private static final int MOST_KEPT = 100_000;

	private static final long MOST_BYTES = 16 << 20;

	/** So many are named in a message, and get an explanation that takes a query. */
	private static final int MOST_NAMED = 50;

	private static final int CHUNK_ROWS = 200;

	private final Answers answers;

	private final List<Found> open = new ArrayList<>();

	private final List<Found> settled = new ArrayList<>();

	Conflicts(Answers answers) {
		this.answers = answers;
	}

	Answers answers() {
		return this.answers;
	}

	/** Notes conflicts, and returns those that an answer settles. */
	Decision decide(Subject subject, RowSet found) {
		Decision decision = new Decision(answered(subject, found, Answer.DUMP),
				answered(subject, found, Answer.STORED));
		add(this.settled, subject, decision.dump(), Answer.DUMP);
		add(this.settled, subject, decision.stored(), Answer.STORED);
		if (decision.dump().count() + decision.stored().count() < found.count()) {
			leaveOpen(subject, found.where(subject.side(),
					decision.dump().has(subject.side().seq()).or(decision.stored().has(subject.side().seq())).not()));
		}
		return decision;
	}

	RowSet answered(Subject subject, RowSet found, Answer answer) {
		return found.where(subject.side(), this.answers.is(subject.side(), subject.kind(), answer));
	}

	/** Notes conflicts that stay, whatever their answer. */
	void leaveOpen(Subject subject, RowSet found) {
		add(this.open, subject, found, Answer.FAIL);
	}

	/** Returns what takes back the open conflicts that are noted from now on. */
	Runnable mark() {
		int size = this.open.size();
		return () -> this.open.subList(size, this.open.size()).clear();
	}

	boolean areOpen() {
		return !this.open.isEmpty();
	}

	private void add(List<Found> all, Subject subject, RowSet rows, Answer answer) {
		if (rows.isEmpty()) {
			return;
		}
		long room = MOST_KEPT - all.stream().mapToLong((each) -> each.kept().size()).sum();
		long bytes = MOST_BYTES - all.stream().mapToLong(Found::bytes).sum();
		List<MergeConflict> kept = new ArrayList<>();
		long used = 0;
		long last = 0;
		while (kept.size() < Math.min(room, rows.count()) && used < bytes) {
			Map<Long, RowName> names = names(subject, rows, last, Math.min(CHUNK_ROWS, room - kept.size()));
			Side named = subject.side().as("k");
			Rows chunk = named.all()
				.where("k.seq in (" + Sql.list(names.keySet().stream().map(String::valueOf).toList()) + ")");
			List<Map<Long, Values>> sides = Stream
				.of(subject.rows().base(), subject.rows().dump(), subject.rows().stored())
				.map((side) -> RowObjects.read(side, named, chunk))
				.toList();
			for (Map.Entry<Long, RowName> row : names.entrySet()) {
				List<@Nullable Values> values = new ArrayList<>();
				sides.forEach((side) -> values.add(side.get(row.getKey())));
				if (subject.kind() == Kind.DELETED && subject.side().stage() == subject.rows().dump().stage()) {
					// It may be there, soft-deleted.
					values.set(2, null);
				}
				DefaultConflict conflict = DefaultConflict.of(subject.kind(), row.getValue(), subject.field(), values,
						(subject.values() != null) ? subject.values().apply(row.getKey()) : null, answer,
						subject.why() + ((kept.size() < MOST_NAMED) ? subject.detail().apply(row.getKey()) : ""));
				kept.add(conflict);
				used += conflict.memory();
				last = row.getKey();
			}
		}
		all.add(new Found(subject.kind(), answer, rows.count(), kept, used));
	}

	private static Map<Long, RowName> names(Subject subject, RowSet rows, long after, long limit) {
		Side side = subject.side();
		Stage stage = side.stage();
		Hierarchy hierarchy = stage.hierarchy();
		Database database = stage.database();
		String chunk = database.loadDialect()
			.limit("select seq from " + rows.table() + " where seq > " + after + " order by seq", limit);
		Map<Long, RowName> names = new LinkedHashMap<>();
		database.stream(
				Sql.of(side.withDumpedKey(Rows.of("(" + chunk + ") q").join(side.from(), side.seq() + " = q.seq"))
					.select(side.seq() + ", " + side.model() + ", " + Sql.list(side.dumpedKey())) + " order by 1"),
				(row) -> names.put(row.getLong(1),
						new RowName(hierarchy.models().get(row.getInt(2)).label(), stage.layout()
							.plainId(hierarchy, database.read(row, 3, stage.layout().types(hierarchy.idSlots()))))));
		return names;
	}

	/** Fails if any conflict is open, and else reports the settled ones. */
	void conclude(LoadRecorder recorder) {
		if (areOpen()) {
			throw failure();
		}
		for (Answer answer : List.of(Answer.DUMP, Answer.STORED)) {
			List<Found> found = this.settled.stream().filter((each) -> each.answer() == answer).toList();
			if (!found.isEmpty()) {
				List<String> rows = kept(found).stream()
					.limit(5)
					.map((each) -> new RowName(each.model(), each.key())
							+ ((each.field() != null) ? " (" + each.field() + ")" : ""))
					.toList();
				recorder.warn("Settled " + Texts.count(count(found), "conflict") + " in favour of the "
						+ ((answer == Answer.DUMP) ? "dump" : "stored rows") + ": " + String.join(", ", rows)
						+ ((count(found) > rows.size()) ? " and " + (count(found) - rows.size()) + " more." : "."));
			}
		}
		if (this.settled.stream().anyMatch((each) -> each.kind() == Kind.DELETED)) {
			recorder.warn("Where an answer keeps or brings back a deleted row, its children are judged by themselves:"
					+ " those that one side has deleted and the other has left unchanged are gone.");
		}
		recorder.settled(kept(this.settled));
	}

	private static List<MergeConflict> kept(List<Found> found) {
		return found.stream().flatMap((each) -> each.kept().stream()).toList();
	}

	private static long count(List<Found> found) {
		return found.stream().mapToLong(Found::count).sum();
	}

	private MergeConflictException failure() {
		List<MergeConflict> kept = kept(this.open);
		List<Problem> named = kept.stream()
			.limit(MOST_NAMED)
			.map((each) -> new Problem(each.message(), each.model(), each.key(), each.field()))
			.toList();
		long count = count(this.open);
		StringBuilder message = new StringBuilder(
				"The merge has " + Texts.count(count, "conflict") + ", and nothing was changed:");
		named.forEach((problem) -> message.append("\n  ").append(problem.message()));
		if (count > named.size()) {
			message.append("\n  and " + (count - named.size()) + " more.");
		}
		message.append("\nMake both sides agree, or settle each with " + Advice.option("LoadOptions.onConflict")
				+ ": the answer dump or stored, for all, a kind, a label or label:id.");
		if (this.open.stream().anyMatch((each) -> each.kind() == Kind.ADDED)) {
			message.append(
					"\nFor added, those answers declare two rows to be one, and count only for that kind or label:id."
							+ " To keep two rows, answer both, which needs " + Advice.option("LoadOptions.merge")
							+ ".");
		}
		return new MergeConflictException(message.toString(), named, kept);
	}

	/**
	 * What some conflicts are about.
	 *
	 * @param kind their kind
	 * @param rows their hierarchy
	 * @param side the dump's side, or the base's for rows that the dump has lost
	 * @param field the field, or null for whole rows
	 * @param why what happened
	 * @param detail gives more words on the row with a {@code seq}
	 * @param values gives the three values of a field that no side's row holds
	 */
	record Subject(Kind kind, MergedRows rows, Side side, @Nullable MergeField field, String why,
			LongFunction<String> detail, @Nullable LongFunction<List<Object>> values) {

		/** Describes conflicts of dumped rows. */
		Subject(Kind kind, MergedRows rows, @Nullable MergeField field, String why) {
			this(kind, rows, rows.dump(), field, why, (seq) -> "", null);
		}

		Subject with(LongFunction<String> more) {
			return new Subject(this.kind, this.rows, this.side, this.field, this.why, more, this.values);
		}

		Subject showing(LongFunction<List<Object>> shown) {
			return new Subject(this.kind, this.rows, this.side, this.field, this.why, this.detail, shown);
		}

		/** Adds why an answer does not settle them. */
		Subject but(String objection) {
			return with((seq) -> this.detail.apply(seq) + "; " + objection);
		}

	}

	/**
	 * The rows whose conflicts are settled.
	 *
	 * @param dump those for which the dump's change holds
	 * @param stored those for which the database's does
	 */
	record Decision(RowSet dump, RowSet stored) {

		boolean isEmpty() {
			return this.dump.isEmpty() && this.stored.isEmpty();
		}

	}

	private record Found(Kind kind, Answer answer, long count, List<MergeConflict> kept, long bytes) {
	}

}
