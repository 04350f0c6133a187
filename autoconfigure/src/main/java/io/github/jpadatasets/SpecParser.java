package io.github.jpadatasets;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

import org.springframework.util.ObjectUtils;

/**
 * Reads the {@code specs} array of a dump.
 */
final class SpecParser {

	private static final List<String> KEYS = List.of("model", "filter", "delete_missing", "save_as_new", "defer_values",
			"ignore_missing_m2m", "include_hidden", "references", "match_by", "follow", "owned", "owned_via", "include",
			"stop_at", "row_security", "insert_only", "limit");

	private final Map<?, ?> entries;

	private final String place;

	private SpecParser(Map<?, ?> entries, String place) {
		this.entries = entries;
		this.place = place;
	}

	static List<DatasetSpec> parse(String json) {
		Object parsed;
		try {
			parsed = Json.parse(json);
		}
		catch (JacksonException ex) {
			throw new DatasetException(Reason.BAD_FILE, "The specs are not valid JSON: " + Json.explain(ex), ex);
		}
		if (!(parsed instanceof List<?> elements)) {
			throw new DatasetException(Reason.BAD_FILE,
					"The specs must be an array, such as [{\"model\": \"world.district\"}].");
		}
		List<DatasetSpec> specs = new ArrayList<>();
		for (Object element : elements) {
			String place = "Spec " + (specs.size() + 1);
			if (!(element instanceof Map<?, ?> entries) || !(entries.get("model") instanceof String label)) {
				throw new DatasetException(Reason.BAD_FILE,
						place + " has no \"model\". Each spec is an object that names a model's label.");
			}
			specs.add(new SpecParser(entries, place + " (" + Texts.shorten(label) + ")").read(label));
		}
		return List.copyOf(specs);
	}

	private DatasetSpec read(String label) {
		for (Object key : this.entries.keySet()) {
			if (!KEYS.contains(key)) {
				throw new DatasetException(Reason.BAD_FILE, this.place + " has the unknown key " + Json.show(key) + "."
						+ Texts.suggest(key.toString(), KEYS), label, null, null, null);
			}
		}
		DatasetSpec spec = DatasetSpec.ofLabel(label);
		for (Map.Entry<?, ?> entry : object("filter").entrySet()) {
			spec = spec.filter(entry.getKey().toString(), entry.getValue());
		}
		for (Map.Entry<?, ?> entry : object("references").entrySet()) {
			spec = spec.reference(entry.getKey().toString(), text("references", entry.getValue()));
		}
		spec = readDeletion(spec).deferValues(names("defer_values")).ignoreMissingM2m(names("ignore_missing_m2m"));
		spec = (names("match_by").length > 0) ? spec.matchBy(names("match_by")) : spec;
		spec = (flag("follow") ? spec.follow() : spec).include(names("include")).stopAt(names("stop_at"));
		spec = (flag("owned") ? spec.owned() : spec).ownedVia(names("owned_via"));
		spec = spec.rowSecurity(names("row_security"));
		spec = flag("save_as_new") ? spec.saveAsNew() : spec;
		spec = readLimit((this.entries.get("insert_only") instanceof List<?>) ? spec.insertOnly(names("insert_only"))
				: flag("insert_only") ? spec.insertOnly() : spec);
		return flag("include_hidden") ? spec.includeHidden() : spec;
	}

	private DatasetSpec readLimit(DatasetSpec spec) {
		Object value = this.entries.get("limit");
		if (value == null) {
			return spec;
		}
		if (value instanceof Number rows && rows.longValue() > 0 && rows.doubleValue() == rows.longValue()) {
			return spec.limit(rows.longValue());
		}
		throw invalid("limit", "a whole number of at least 1");
	}

	private DatasetSpec readDeletion(DatasetSpec spec) {
		if (!(this.entries.get("delete_missing") instanceof Map<?, ?> deletion) || deletion.isEmpty()) {
			return flag("delete_missing") ? spec.deleteMissing() : spec;
		}
		String expected = "true, false or {\"map\": [[filter key, label], ...]}";
		if (deletion.size() > 1 || !(deletion.get("map") instanceof List<?> pairs) || pairs.isEmpty()) {
			throw invalid("delete_missing", expected);
		}
		DatasetSpec result = spec;
		for (Object element : pairs) {
			if (!(element instanceof List<?> pair) || pair.size() != 2) {
				throw invalid("delete_missing", expected);
			}
			result = result.deleteMissingMapped(text("delete_missing", pair.get(0)),
					text("delete_missing", pair.get(1)));
		}
		return result;
	}

	private boolean flag(String key) {
		Object value = this.entries.get(key);
		if (isAbsent(value)) {
			return false;
		}
		if (Boolean.TRUE.equals(value) || (value instanceof Number number && number.doubleValue() == 1)) {
			return true;
		}
		throw invalid(key, "true or false");
	}

	private Map<?, ?> object(String key) {
		Object value = this.entries.get(key);
		if (value instanceof Map<?, ?> map) {
			return map;
		}
		if (isAbsent(value)) {
			return Map.of();
		}
		throw invalid(key, "an object");
	}

	private String[] names(String key) {
		Object value = this.entries.get(key);
		if (value instanceof List<?> names) {
			return names.stream().map((name) -> text(key, name)).toArray(String[]::new);
		}
		if (isAbsent(value)) {
			return new String[0];
		}
		throw invalid(key, switch (key) {
			case "stop_at" -> "an array of labels";
			case "row_security" -> "an array of table names";
			default -> "an array of field names";
		});
	}

	private String text(String key, @Nullable Object value) {
		if (value instanceof String text) {
			return text;
		}
		throw invalid(key, "made of names in quotes");
	}

	private static boolean isAbsent(@Nullable Object value) {
		return ObjectUtils.isEmpty(value) || Boolean.FALSE.equals(value)
				|| (value instanceof Number number && number.doubleValue() == 0);
	}

	private DatasetException invalid(String key, String expected) {
		return new DatasetException(Reason.BAD_FILE, this.place + ": \"" + key + "\" must be " + expected + ", not "
				+ Json.show(this.entries.get(key)) + ".");
	}

}
