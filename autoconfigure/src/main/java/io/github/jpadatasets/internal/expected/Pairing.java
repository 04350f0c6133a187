package io.github.jpadatasets.internal.expected;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.internal.model.Hierarchy;

/**
 * Pairs each expected row with a stored one of its own: by its id, or else so that all
 * values and references match. Two customers may be alike but for their orders, so that
 * is a search.
 */
final class Pairing {

	/** Ends a search among many rows that are alike, of which one is missing. */
	private static final int MOST_RETREATS = 50_000;

	private final RowMatcher matcher;

	private final Map<ExpectedRow, StoredRow> pairs;

	private final Set<StoredRow> taken = new HashSet<>();

	private final Set<ExpectedRow> differing = new HashSet<>();

	private final Map<ExpectedRow, List<StoredRow>> candidates = new LinkedHashMap<>();

	private Pairing(RowMatcher matcher) {
		this.matcher = matcher;
		this.pairs = matcher.pairs();
	}

	/** Fills the matcher's pairs. A row that stays without one is missing. */
	static void find(List<ExpectedRow> rows, Map<Hierarchy, List<StoredRow>> stored, RowMatcher matcher) {
		Pairing pairing = new Pairing(matcher);
		Map<List<?>, StoredRow> byId = new HashMap<>();
		stored.forEach((hierarchy, all) -> all.forEach((row) -> byId.put(List.of(hierarchy, row.id()), row)));
		for (ExpectedRow row : rows) {
			StoredRow same = matcher.isFree(row) ? null : byId.get(List.of(row.model().hierarchy(), matcher.idOf(row)));
			if (same != null) {
				pairing.pair(row, same);
				if (!matcher.matches(row, same)) {
					pairing.differing.add(row);
				}
			}
		}
		rows.stream()
			.filter(matcher::isFree)
			.forEach((row) -> pairing.addCandidates(row, stored.getOrDefault(row.model().hierarchy(), List.of())));
		pairing.search();
	}

	/** A row that the file must have comes before an equal one that it need not. */
	private void addCandidates(ExpectedRow row, List<StoredRow> stored) {
		List<StoredRow> found = stored.stream()
			.filter((each) -> !this.taken.contains(each) && this.matcher.matches(row, each))
			.sorted(Comparator.comparing((each) -> !each.isClaimed()))
			.toList();
		if (!found.isEmpty()) {
			this.candidates.put(row, found);
		}
	}

	private void search() {
		List<ExpectedRow> order = this.candidates.keySet()
			.stream()
			.sorted(Comparator.comparingInt((row) -> candidatesOf(row).size()))
			.toList();
		int[] next = new int[order.size()];
		int depth = 0;
		for (int retreats = 0; depth >= 0 && depth < order.size() && retreats < MOST_RETREATS;) {
			next[depth] = advance(order.get(depth), next[depth]);
			if (next[depth] > 0) {
				depth++;
			}
			else {
				depth--;
				retreats++;
			}
		}
		if (depth < order.size()) {
			// Not all can be paired. As many as can make the shortest message.
			order.forEach(this::release);
			order.forEach((row) -> advance(row, 0));
		}
	}

	/**
	 * Pairs a row with its next candidate that fits. Returns the position after that, or
	 * 0.
	 */
	private int advance(ExpectedRow row, int from) {
		release(row);
		List<StoredRow> all = candidatesOf(row);
		for (int i = from; i < all.size(); i++) {
			if (!this.taken.contains(all.get(i))) {
				pair(row, all.get(i));
				if (this.matcher.holds(row, (referrer) -> !this.differing.contains(referrer))) {
					return i + 1;
				}
				release(row);
			}
		}
		return 0;
	}

	private List<StoredRow> candidatesOf(ExpectedRow row) {
		return Objects.requireNonNull(this.candidates.get(row));
	}

	private void pair(ExpectedRow row, StoredRow stored) {
		this.pairs.put(row, stored);
		this.taken.add(stored);
	}

	private void release(ExpectedRow row) {
		this.taken.remove(this.pairs.remove(row));
	}

}
