package io.github.jpadatasets.internal.print;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The changed rows of a load as a person reads them: the first of each model and kind,
 * with long values shortened.
 */
public final class TextDiff {

	private static final int ROWS_SHOWN = 100;

	private static final int ELEMENTS_SHOWN = 20;

	private static final int CONTEXT = 30;

	private final Map<List<Object>, Group> groups = new LinkedHashMap<>();

	private final String hint;

	private final boolean withValues;

	/**
	 * Starts an empty diff.
	 * @param hint follows the count of the rows that are not shown
	 */
	public TextDiff(String hint) {
		this(hint, false);
	}

	private TextDiff(String hint, boolean withValues) {
		this.hint = hint;
		this.withValues = withValues;
	}

	/** Starts one that also shows the fields of inserted and deleted rows. */
	public static TextDiff withValues(String hint) {
		return new TextDiff(hint, true);
	}

	public void add(RowChange change) {
		this.groups.computeIfAbsent(List.of(change.model(), change.kind()), (key) -> new Group(change))
			.add(change, this.withValues);
	}

	public boolean isEmpty() {
		return this.groups.isEmpty();
	}

	public List<Line> lines() {
		return this.groups.values().stream().flatMap((group) -> group.lines(this.hint).stream()).toList();
	}

	@Override
	public String toString() {
		return lines().stream().map((line) -> Texts.printable(line.text())).collect(Collectors.joining("\n"));
	}

	private static String heading(RowChange change) {
		String row = change.model() + " " + Json.show(change.key());
		return switch (change.kind()) {
			case INSERTED -> "+ " + row;
			case UPDATED -> "~ " + row;
			case NULLED -> "~ " + row + " (loses a reference)";
			case DELETED -> "- " + row;
			case CASCADED -> "- " + row + " (by cascade)";
		};
	}

	private static String describe(RowChange.FieldChange field) {
		StringJoiner parts = new StringJoiner("; ", "    " + Texts.printable(field.name()) + ": ", "");
		if (!field.added().isEmpty()) {
			parts.add("added " + list(field.added()));
		}
		if (!field.removed().isEmpty()) {
			parts.add("removed " + list(field.removed()));
		}
		if (field.added().isEmpty() && field.removed().isEmpty()) {
			parts.add(contrast(Json.write(field.oldValue()), Json.write(field.newValue())));
		}
		return parts.toString();
	}

	private static Stream<String> values(RowChange change) {
		return change.values()
			.entrySet()
			.stream()
			.map((field) -> "    " + Texts.printable(field.getKey()) + ": " + Json.show(field.getValue()));
	}

	private static String list(List<Object> elements) {
		String shown = elements.stream().limit(ELEMENTS_SHOWN).map(Json::show).collect(Collectors.joining(", "));
		return (elements.size() > ELEMENTS_SHOWN) ? shown + " and " + (elements.size() - ELEMENTS_SHOWN) + " more"
				: shown;
	}

	/** Skips a long common beginning, so that shortening cannot hide the difference. */
	public static String contrast(String before, String after) {
		int common = 0;
		while (common < Math.min(before.length(), after.length()) && before.charAt(common) == after.charAt(common)) {
			common++;
		}
		int start = (common > 2 * CONTEXT) ? before.offsetByCodePoints(common, -CONTEXT) : 0;
		String gap = (start > 0) ? "..." : "";
		return gap + Texts.shorten(before.substring(start)) + " -> " + gap + Texts.shorten(after.substring(start));
	}

	/**
	 * One line of the diff.
	 *
	 * @param text the line
	 * @param colour its colour on a terminal, if it has one
	 */
	public record Line(String text, @Nullable Colour colour) {
	}

	private record Row(String heading, List<String> fields) {
	}

	private static final class Group {

		private final String model;

		private final RowChange.Kind kind;

		private final List<Row> shown = new ArrayList<>();

		private long hidden;

		Group(RowChange first) {
			this.model = first.model();
			this.kind = first.kind();
		}

		void add(RowChange change, boolean withValues) {
			if (this.shown.size() < ROWS_SHOWN) {
				this.shown.add(new Row(heading(change),
						Stream
							.concat(change.fields().stream().map(TextDiff::describe),
									withValues ? values(change) : Stream.empty())
							.toList()));
			}
			else {
				this.hidden++;
			}
		}

		List<Line> lines(String hint) {
			Colour colour = switch (this.kind) {
				case INSERTED -> Colour.GREEN;
				case UPDATED, NULLED -> Colour.YELLOW;
				case DELETED, CASCADED -> Colour.RED;
			};
			List<Line> lines = new ArrayList<>();
			for (Row row : this.shown) {
				lines.add(new Line(row.heading(), colour));
				row.fields().forEach((field) -> lines.add(new Line(field, null)));
			}
			if (this.hidden > 0) {
				String noun = "more " + this.kind.name().toLowerCase(Locale.ROOT) + " row";
				lines.add(new Line(
						"... and " + Texts.count(this.hidden, noun) + " of " + Texts.printable(this.model) + hint,
						null));
			}
			return lines;
		}

	}

}
