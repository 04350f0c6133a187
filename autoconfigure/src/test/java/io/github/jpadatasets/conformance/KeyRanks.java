package io.github.jpadatasets.conformance;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Rewrites the keys that {@code save_as_new} made, and every reference to them, as their
 * ranks from 1000.
 */
final class KeyRanks {

	private static final long FIRST_RANK = 1000;

	private static final Map<String, String> TARGETS = Map.of("parent_id", "atlas_region", "region_id", "atlas_region",
			"head_editor_id", "atlas_editor", "lead_editor_id", "atlas_editor", "bureau_id", "atlas_bureau", "guide_id",
			"atlas_guide", "topic_id", "atlas_topic", "chapter_id", "atlas_chapter", "photo_id", "atlas_photo");

	static void apply(ConformanceCase scenario, Map<String, List<Map<String, Object>>> stored) {
		Map<String, Map<Object, Object>> ranks = new HashMap<>();
		for (Map<String, Object> spec : scenario.specs()) {
			if (Boolean.TRUE.equals(spec.get("save_as_new"))) {
				String table = spec.get("model").toString().toLowerCase(Locale.ROOT).replace('.', '_');
				ranks.put(table,
						rank(stored.getOrDefault(table, List.of()), scenario.before().getOrDefault(table, List.of())));
			}
		}
		stored.forEach((table, rows) -> rows.forEach((row) -> row.replaceAll((column, value) -> {
			Map<Object, Object> keys = ranks.get(column.equals("id") ? table : TARGETS.get(column));
			return (keys != null) ? keys.getOrDefault(value, value) : value;
		})));
	}

	private static Map<Object, Object> rank(List<Map<String, Object>> rows, List<Map<String, Object>> before) {
		Set<Object> oldKeys = before.stream().map((row) -> row.get("id")).collect(Collectors.toSet());
		Map<Object, Object> ranks = new HashMap<>();
		rows.stream().filter((row) -> !oldKeys.contains(row.get("id"))).sorted(KeyRanks::compare).forEach((row) -> {
			long rank = FIRST_RANK + ranks.size();
			Object key = row.get("id");
			ranks.put(key, (key instanceof Long) ? (Object) rank : "00000000-0000-0000-0000-00000000" + rank);
		});
		return ranks;
	}

	private static int compare(Map<String, Object> one, Map<String, Object> other) {
		return (one.get("id") instanceof Long key) ? key.compareTo((Long) other.get("id"))
				: one.get("caption").toString().compareTo(other.get("caption").toString());
	}

}
