package io.github.jpadatasets.internal.load.merge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflict.Kind;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * The caller's answers to conflicts, as conditions on staged rows. A row's selector wins
 * over a model's, a subclass's over its superclass's, and those over a kind's. Of equal
 * selectors, the last one that can apply wins.
 */
public final class Answers {

	private final StagedDump dump;

	/** From the least to the most specific. */
	private final List<Rule> rules = new ArrayList<>();

	/** Ids are looked up once for a table. */
	private final Map<List<Object>, Long> found = new HashMap<>();

	public Answers(StagedDump dump, LoadOptions options) {
		this.dump = dump;
		options.getConflictAnswers().forEach((entry) -> parse(entry.getKey(), entry.getValue()));
		this.rules.sort(Comparator.comparingInt(Rule::rank));
	}

	private void parse(String selector, Answer answer) {
		Kind kind = Stream.of(Kind.values())
			.filter((each) -> each.name().equalsIgnoreCase(selector))
			.findFirst()
			.orElse(null);
		if (kind != null && kind != Kind.ADDED && answer == Answer.BOTH) {
			throw new DatasetUsageException(
					"The answer both settles only conflicts of the kind added, not " + selector + ".");
		}
		if (kind != null || selector.isEmpty()) {
			this.rules.add(new Rule(selector, kind, null, null, answer));
			return;
		}
		String[] parts = selector.split(":", 2);
		Models models = this.dump.session().models();
		ModelPlan model = models.find(parts[0]);
		if (model != null) {
			this.rules.add(new Rule(selector, null, model,
					(parts.length > 1) ? parseId(selector, model, parts[1]) : null, answer));
		}
		else if (!models.isElsewhere(parts[0])) {
			List<String> known = new ArrayList<>(List.of("changed", "deleted", "added", "invalid"));
			known.addAll(models.labels());
			throw new DatasetUsageException("The selector " + Json.show(selector)
					+ " names neither a kind of conflict nor a model." + Texts.suggest(parts[0], known));
		}
	}

	private Row parseId(String selector, ModelPlan model, String text) {
		Row id = new Row(model.hierarchy().idSlots().size());
		try {
			this.dump.layout()
				.key(model.hierarchy())
				.read(text.matches("(?s)\\{.*}|\".*\"") ? Json.parse(text) : text, id);
			return id;
		}
		catch (RuntimeException ex) {
			throw new DatasetUsageException("The selector " + Json.show(selector) + " has no id of " + model + ": "
					+ ((ex instanceof BadValue) ? ex.getMessage() : "it is not JSON") + ".");
		}
	}

	public boolean has(Answer answer) {
		return this.rules.stream().anyMatch((rule) -> rule.answer() == answer);
	}

	/** A mistyped id must not leave its row to a wider answer. */
	void requireRows(MergedRows rows) {
		for (Rule rule : this.rules) {
			if (rule.id() != null && rule.isAbout(rows.hierarchy()) && seqOf(rule, rows.dump().stage()) == 0
					&& seqOf(rule, rows.base().stage()) == 0) {
				throw new DatasetUsageException("The selector " + Json.show(rule.selector())
						+ " names no row of the dump or the base. Give the id that the conflict is listed with.");
			}
		}
	}

	/**
	 * Returns the condition that a conflict of the staged row {@code s} has an answer.
	 */
	public Condition is(Stage stage, Kind kind, Answer answer) {
		return is(new Side(stage, "s"), kind, answer);
	}

	Condition is(Side side, Kind kind, Answer answer) {
		Condition result = (answer == Answer.FAIL) ? Condition.ALWAYS : Condition.NEVER;
		Map<Long, Answer> byRow = new LinkedHashMap<>();
		for (Rule rule : this.rules) {
			ModelPlan model = rule.model();
			if (!rule.settles(kind) || !rule.isAbout(side.stage().hierarchy())) {
				continue;
			}
			if (rule.id() != null) {
				byRow.put(seqOf(rule, side.stage()), rule.answer());
				continue;
			}
			Condition applies = (model != null) ? side.isOf((each) -> each.isA(model)) : Condition.ALWAYS;
			result = (rule.answer() == answer) ? result.or(applies) : result.and(applies.not());
		}
		return result.and(among(side, byRow, (given) -> given != answer).not()).or(among(side, byRow, answer::equals));
	}

	private static Condition among(Side side, Map<Long, Answer> byRow, Predicate<Answer> wanted) {
		List<String> rows = byRow.entrySet()
			.stream()
			.filter((entry) -> wanted.test(entry.getValue()))
			.map((entry) -> entry.getKey().toString())
			.toList();
		return rows.isEmpty() ? Condition.NEVER : Condition.of(side.seq() + " in (" + Sql.list(rows) + ")");
	}

	/** Returns the row that a selector names, or 0. */
	private long seqOf(Rule rule, Stage stage) {
		return this.found.computeIfAbsent(List.of(rule, stage), (key) -> {
			Side side = new Side(stage, "s");
			List<String> dumpedId = side.dumpedKey();
			Row id = Objects.requireNonNull(rule.id());
			List<Sql> equal = stage.hierarchy()
				.idSlots()
				.stream()
				.map((slot) -> stage.database()
					.values()
					.equalTo(dumpedId.get(slot.index()), Objects.requireNonNull(id.get(slot)),
							stage.layout().type(slot)))
				.toList();
			return stage.database()
				.number(Sql.join(" and ", equal)
					.wrap(side.withDumpedKey(side.all()).select("min(s.seq)") + " and ", ""));
		});
	}

	private record Rule(String selector, @Nullable Kind kind, @Nullable ModelPlan model, @Nullable Row id,
			Answer answer) {

		int rank() {
			return (this.id != null) ? Integer.MAX_VALUE
					: (this.model != null) ? 2 + this.model.id() : (this.kind != null) ? 1 : 0;
		}

		boolean isAbout(Hierarchy hierarchy) {
			return this.model == null || this.model.hierarchy() == hierarchy;
		}

		/** Only a selector that says so declares two rows to be one. */
		boolean settles(Kind conflict) {
			if (this.kind != null) {
				return this.kind == conflict;
			}
			return switch (this.answer) {
				case FAIL -> true;
				case BOTH -> conflict == Kind.ADDED;
				case DUMP, STORED -> conflict != Kind.ADDED || this.id != null;
			};
		}

	}

}
