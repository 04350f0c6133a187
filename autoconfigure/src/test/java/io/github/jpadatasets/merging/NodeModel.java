package io.github.jpadatasets.merging;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

import io.github.jpadatasets.MergeConflict.Answer;

/**
 * The manual's table of a merge, for nodes in memory. A node is a map of its fields, with
 * its class under {@code model}.
 */
final class NodeModel {

	private final Map<Long, Map<String, Object>> base;

	private final Map<Long, Map<String, Object>> dump;

	private final Map<Long, Map<String, Object>> stored;

	private final Answer answer;

	final Map<Long, Map<String, Object>> result = new TreeMap<>();

	/** Each as its kind, id and field. */
	final Set<String> conflicts = new TreeSet<>();

	NodeModel(Map<Long, Map<String, Object>> base, Map<Long, Map<String, Object>> dump,
			Map<Long, Map<String, Object>> stored, Answer answer) {
		this.base = base;
		this.dump = dump;
		this.stored = stored;
		this.answer = answer;
		stored.forEach((id, node) -> this.result.put(id, new TreeMap<>(node)));
		dump.forEach(this::mergeRow);
		followNewReferences();
		deleteLostRows();
	}

	private boolean dumpWins(String kind, long id, String field) {
		this.conflicts.add(kind + " " + id + " " + field);
		return this.answer == Answer.DUMP;
	}

	private void mergeRow(long id, Map<String, Object> dumped) {
		Map<String, Object> old = this.base.get(id);
		Map<String, Object> here = this.stored.get(id);
		if (old != null && here != null) {
			this.result.put(id, mergeFields(id, old, dumped, here));
		}
		else if ((old != null) ? !old.equals(dumped) && dumpWins("deleted", id, null)
				: here == null || (!here.equals(dumped) && dumpWins("added", id, null))) {
			this.result.put(id, new TreeMap<>(dumped));
		}
	}

	private Map<String, Object> mergeFields(long id, Map<String, Object> old, Map<String, Object> dumped,
			Map<String, Object> here) {
		Map<String, Object> merged = new TreeMap<>();
		for (String field : List.of("title", "slug", "parent", "steps")) {
			merged.put(field, pick(id, field, old.get(field), dumped.get(field), here.get(field)));
		}
		merged.put("marks",
				Stream.of(0L, 1L, 2L, 3L)
					.filter((mark) -> (Boolean) pick(id, "marks", has(old, mark), has(dumped, mark), has(here, mark)))
					.toList());
		Map<String, Object> labels = new TreeMap<>();
		for (String lang : List.of("de", "en")) {
			labels.put(lang, pick(id, "labels", label(old, lang), label(dumped, lang), label(here, lang)));
		}
		labels.values().removeIf(Objects::isNull);
		merged.put("labels", labels);
		String own = ownField(dumped);
		if (own.equals(ownField(here))) {
			merged.put("model", dumped.get("model"));
			merged.put(own, pick(id, own, old.getOrDefault(own, "none"), dumped.get(own), here.get(own)));
		}
		else {
			// A class and the field that only it has are one value.
			merged.putAll(cast(pick(id, "model", ownPart(old), ownPart(dumped), ownPart(here))));
		}
		return merged;
	}

	private Object pick(long id, String field, Object old, Object dumped, Object here) {
		if (Objects.equals(old, dumped) || Objects.equals(dumped, here)) {
			return here;
		}
		return (Objects.equals(old, here) || dumpWins("changed", id, field)) ? dumped : here;
	}

	static String ownField(Map<String, Object> node) {
		return "merging.folder".equals(node.get("model")) ? "colour" : "body";
	}

	private static Map<String, Object> ownPart(Map<String, Object> node) {
		Map<String, Object> part = new HashMap<>(node);
		part.keySet().retainAll(Set.of("model", ownField(node)));
		return part;
	}

	private static boolean has(Map<String, Object> node, long mark) {
		return ((List<?>) node.get("marks")).contains(mark);
	}

	private static Object label(Map<String, Object> node, String lang) {
		return cast(node.get("labels")).get(lang);
	}

	@SuppressWarnings("unchecked")
	static Map<String, Object> cast(Object map) {
		return (Map<String, Object>) map;
	}

	private void followNewReferences() {
		for (Long id : new ArrayList<>(this.result.keySet())) {
			Long parent = (Long) this.result.get(id).get("parent");
			if (parent == null || this.result.containsKey(parent)) {
				continue;
			}
			if (dumpWins("deleted", parent, null)) {
				this.result.put(parent, new TreeMap<>(this.dump.get(parent)));
				followNewReferences();
			}
			else if (this.answer == Answer.STORED) {
				this.result.get(id).put("parent", this.stored.getOrDefault(id, Map.of()).get("parent"));
			}
		}
	}

	private void deleteLostRows() {
		List<Long> lost = this.stored.keySet().stream().filter(this::isLost).toList();
		List<Long> deleted = lost.stream().filter((id) -> !isContested(id) || dumpWins("deleted", id, null)).toList();
		deleted.forEach(this::delete);
		followNewReferences();
	}

	private boolean isLost(long id) {
		return this.base.containsKey(id) && !this.dump.containsKey(id);
	}

	private boolean isEdited(long id) {
		return !this.stored.get(id).equals(this.base.get(id));
	}

	private boolean isContested(long id) {
		return isEdited(id)
				|| children(id).stream().anyMatch((child) -> isLost(child) ? isContested(child) : isEdited(child));
	}

	private List<Long> children(Long id) {
		return this.result.keySet()
			.stream()
			.filter((child) -> id.equals(this.result.get(child).get("parent")))
			.toList();
	}

	private void delete(long id) {
		this.result.remove(id);
		for (Long child : children(id)) {
			if (this.dump.containsKey(child)) {
				this.result.get(child).put("parent", this.dump.get(child).get("parent"));
			}
			else {
				delete(child);
			}
		}
	}

	/** Returns whether nodes form a tree, and have slugs of their own. */
	static boolean areValid(Map<Long, Map<String, Object>> nodes) {
		for (Long start : nodes.keySet()) {
			Set<Long> seen = new HashSet<>();
			for (Long id = start; id != null && nodes.containsKey(id); id = (Long) nodes.get(id).get("parent")) {
				if (!seen.add(id)) {
					return false;
				}
			}
		}
		return nodes.values().stream().map((node) -> node.get("slug")).distinct().count() == nodes.size();
	}

}
