package io.github.jpadatasets.behaviour;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * A random, consistent state of the atlas tables. Keys and unique values come from small
 * pools, so that two states overlap, clash and form cycles.
 */
final class RandomAtlas {

	private final Map<String, List<Map<String, Object>>> tables = new TreeMap<>();

	private final Random random;

	private RandomAtlas(Random random) {
		this.random = random;
	}

	static Map<String, List<Map<String, Object>>> create(Random random) {
		RandomAtlas state = new RandomAtlas(random);
		state.fill();
		return state.tables;
	}

	private void fill() {
		List<Long> regions = keys();
		List<Long> bureaus = keys();
		List<Long> editors = keys();
		List<Long> topics = keys();
		List<Long> guides = keys();
		regions.forEach((id) -> add("region", "id name parent_id", id, name(), optional(regions)));
		bureaus.forEach((id) -> add("bureau", "id city head_editor_id", id, name(), optional(editors)));
		editors.forEach((id) -> add("editor", "id full_name bureau_id", id, name(), optional(bureaus)));
		Iterator<String> slugs = slugs();
		topics.forEach((id) -> add("topic", "id slug name", id, slugs.next(), name()));
		for (Long id : guides) {
			add("guide", "id title region_id lead_editor_id", id, name(), optional(regions), optional(editors));
			some(topics).forEach((topic) -> add("guide_topics", "guide_id topic_id", id, topic));
		}
		if (!guides.isEmpty()) {
			fillGuides(guides);
		}
		Iterator<String> placeSlugs = slugs();
		List<Long> places = keys();
		places
			.forEach((id) -> add("place", "id slug name region_id", id, placeSlugs.next(), name(), optional(regions)));
		some(places).forEach((id) -> add("museum", "id room_count", id, this.random.nextInt(2)));
	}

	private void fillGuides(List<Long> guides) {
		Map<Long, Iterator<String>> anchors = new HashMap<>();
		List<Long> chapters = keys();
		for (Long id : chapters) {
			Long guide = any(guides);
			String anchor = anchors.computeIfAbsent(guide, (key) -> slugs()).next();
			add("chapter", "id title anchor sort_order guide_id", id, name(), anchor.equals("a") ? null : anchor, 1,
					guide);
		}
		if (!chapters.isEmpty()) {
			keys().forEach((id) -> add("paragraph", "id body_text chapter_id", id, name(), any(chapters)));
		}
		some(keys()).forEach((id) -> add("contract", "id author_name guide_id", id, name(), any(guides)));
	}

	private void add(String model, String columns, Object... values) {
		Map<String, Object> row = new LinkedHashMap<>();
		for (String column : columns.split(" ")) {
			row.put(column, values[row.size()]);
		}
		this.tables.computeIfAbsent("atlas_" + model, (table) -> new ArrayList<>()).add(row);
	}

	private List<Long> keys() {
		return LongStream.rangeClosed(1, 5).filter((key) -> this.random.nextInt(4) > 0).boxed().toList();
	}

	private List<Long> some(List<Long> keys) {
		return keys.stream().filter((key) -> this.random.nextBoolean()).toList();
	}

	private Long any(List<Long> keys) {
		return keys.get(this.random.nextInt(keys.size()));
	}

	private Long optional(List<Long> keys) {
		return (keys.isEmpty() || this.random.nextInt(3) == 0) ? null : any(keys);
	}

	private String name() {
		return (this.random.nextInt(4) == 0) ? "rare" : "usual";
	}

	private Iterator<String> slugs() {
		List<String> slugs = Arrays.asList("a", "b", "c", "d", "e");
		Collections.shuffle(slugs, this.random);
		return slugs.iterator();
	}

}
