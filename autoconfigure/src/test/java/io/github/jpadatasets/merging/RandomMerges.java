package io.github.jpadatasets.merging;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.testsupport.TestApplication;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Edits a source and the database at random, merges round after round, and compares
 * conflicts and rows with the {@link NodeModel}.
 */
final class RandomMerges {

	private final TestApplication application;

	private final Random random;

	private final long seed;

	/** Gives the options of a merge, from the dump that was promoted last. */
	private final Function<String, LoadOptions> merging;

	private long lastId;

	RandomMerges(TestApplication application, long seed, Function<String, LoadOptions> merging) {
		this.application = application;
		this.random = new Random(seed);
		this.seed = seed;
		this.merging = merging;
	}

	void run(int rounds) {
		Map<Long, Map<String, Object>> base = edit(Map.of(), 0);
		this.application.load(toDump(base), this.merging.apply(toDump(Map.of())));
		for (int round = 1; round <= rounds; round++) {
			// Both sides count their ids on from the same number.
			long firstId = this.lastId;
			Map<Long, Map<String, Object>> dump = edit(base, firstId);
			Map<Long, Map<String, Object>> stored = edit(storedNodes(), firstId + this.random.nextInt(3));
			this.application.load(toDump(stored));
			check("seed " + this.seed + ", round " + round + "\nbase " + base + "\ndump " + dump + "\nstored " + stored,
					base, dump, stored);
			base = dump;
		}
	}

	private void check(String description, Map<Long, Map<String, Object>> base, Map<Long, Map<String, Object>> dump,
			Map<Long, Map<String, Object>> stored) {
		LoadOptions options = this.merging.apply(toDump(base));
		assertThat(conflictsOf(dump, options.dryRun()).stream().filter((conflict) -> !conflict.startsWith("invalid")))
			.as(description)
			.containsExactlyInAnyOrderElementsOf(new NodeModel(base, dump, stored, Answer.FAIL).conflicts);
		Answer answer = this.random.nextBoolean() ? Answer.DUMP : Answer.STORED;
		NodeModel expected = new NodeModel(base, dump, stored, answer);
		options = options.onConflict(answer).onConflict("added", answer);
		List<String> left = conflictsOf(dump, options.onConflict("invalid", Answer.FAIL));
		if (NodeModel.areValid(expected.result)) {
			assertThat(left).as(answer + ", " + description).isEmpty();
			assertThat(storedNodes()).as(answer + ", " + description).isEqualTo(expected.result);
			return;
		}
		assertThat(left).as(answer + ", " + description).anyMatch((conflict) -> conflict.startsWith("invalid"));
		assertThat(storedNodes()).as(description).isEqualTo(stored);
		assertThat(conflictsOf(dump,
				this.merging.apply(toDump(base)).onConflict(Answer.STORED).onConflict("added", Answer.STORED)))
			.as(description)
			.isEmpty();
		assertThat(NodeModel.areValid(storedNodes())).as(description).isTrue();
	}

	private List<String> conflictsOf(Map<Long, Map<String, Object>> dump, LoadOptions options) {
		try {
			this.application.load(toDump(dump), options);
			return List.of();
		}
		catch (MergeConflictException ex) {
			return ex.getConflicts().stream().map(RandomMerges::describe).toList();
		}
	}

	static String describe(MergeConflict conflict) {
		return conflict.kind().name().toLowerCase(Locale.ROOT) + " " + conflict.key() + " " + conflict.field();
	}

	private Map<Long, Map<String, Object>> edit(Map<Long, Map<String, Object>> original, long firstId) {
		Map<Long, Map<String, Object>> nodes = copy(original);
		long id = firstId;
		for (int left = 6; left > 0 || nodes.size() < 6; left--) {
			Map<Long, Map<String, Object>> edited = copy(nodes);
			if (nodes.size() < 6 || (nodes.size() < 10 && this.random.nextInt(6) == 0)) {
				edited.put(++id, newNode(nodes));
			}
			else {
				change(edited, anyOf(nodes));
			}
			nodes = NodeModel.areValid(edited) ? edited : nodes;
		}
		this.lastId = Math.max(this.lastId, id);
		return nodes;
	}

	private Map<String, Object> newNode(Map<Long, Map<String, Object>> nodes) {
		Map<String, Object> node = new TreeMap<>(Map.of("model", "merging.leaf", "body", text(3), "title", text(3),
				"slug", text(40), "marks", List.of(), "labels", Map.of(), "steps", List.of()));
		node.put("parent", (nodes.isEmpty() || this.random.nextBoolean()) ? null : anyOf(nodes));
		return node;
	}

	private void change(Map<Long, Map<String, Object>> nodes, long id) {
		Map<String, Object> node = nodes.get(id);
		switch (this.random.nextInt(10)) {
			case 0 -> node.put("title", text(3));
			case 1 -> node.put("slug", text(40));
			case 2, 3 -> node.put("parent", (this.random.nextInt(4) == 0) ? null : anyOf(nodes));
			case 4 ->
				node.put("marks", LongStream.range(0, 4).filter((mark) -> this.random.nextBoolean()).boxed().toList());
			case 5 -> node.put("labels",
					this.random.nextBoolean() ? Map.of("de", text(3)) : Map.of("de", text(2), "en", text(2)));
			case 6 -> node.put("steps", this.random.longs(this.random.nextInt(3), 0, 2).boxed().toList());
			case 7 -> node.put(NodeModel.ownField(node), text(3));
			case 8 -> {
				node.remove(NodeModel.ownField(node));
				node.put("model", "merging.leaf".equals(node.get("model")) ? "merging.folder" : "merging.leaf");
				node.put(NodeModel.ownField(node), text(2));
			}
			default -> removeTree(nodes, id);
		}
	}

	private static void removeTree(Map<Long, Map<String, Object>> nodes, Long id) {
		nodes.remove(id);
		nodes.keySet()
			.stream()
			.filter((child) -> id.equals(nodes.get(child).get("parent")))
			.toList()
			.forEach((child) -> removeTree(nodes, child));
	}

	private Long anyOf(Map<Long, Map<String, Object>> nodes) {
		return new ArrayList<>(nodes.keySet()).get(this.random.nextInt(nodes.size()));
	}

	private String text(int choices) {
		return "t" + this.random.nextInt(choices);
	}

	private static Map<Long, Map<String, Object>> copy(Map<Long, Map<String, Object>> nodes) {
		Map<Long, Map<String, Object>> copy = new TreeMap<>();
		nodes.forEach((id, node) -> copy.put(id, new TreeMap<>(node)));
		return copy;
	}

	private static String toDump(Map<Long, Map<String, Object>> nodes) {
		List<Object> objects = new ArrayList<>();
		copy(nodes).forEach((id, node) -> objects.add(Map.of("model", node.remove("model"), "pk", id, "fields", node)));
		return "{\"version\": 1, \"specs\": [" + Dumps.json(Dumps.deleting("merging.node")) + "], \"objects\": "
				+ Json.write(objects) + "}";
	}

	private Map<Long, Map<String, Object>> storedNodes() {
		Map<Long, Map<String, Object>> nodes = new TreeMap<>();
		for (Map<String, Object> object : Dumps
			.objects(this.application.dump(DatasetSpec.of(MergeEntities.Node.class)))) {
			Map<String, Object> node = new TreeMap<>(Dumps.fields(object));
			node.put("model", object.get("model"));
			nodes.put((Long) object.get("pk"), node);
		}
		return nodes;
	}

}
