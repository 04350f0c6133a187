package io.github.jpadatasets.internal.load.stage;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

import io.github.jpadatasets.internal.format.Origin;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of a stage stand in the files that people wrote, by {@code seq}. A row
 * without a name takes four bytes.
 */
public final class RowOrigins {

	private final Map<Long, Origin> named = new HashMap<>();

	private final Map<String, Long> names = new LinkedHashMap<>();

	private final NavigableMap<Long, Optional<String>> files = new TreeMap<>(Map.of(0L, Optional.empty()));

	private final BitSet standalone = new BitSet();

	private final BitSet provisional = new BitSet();

	private final Map<Integer, BitSet> relativeDates = new TreeMap<>();

	private int[] lines = {};

	private boolean datesAreInsertOnly;

	public void add(long seq, Origin origin) {
		int index = Math.toIntExact(seq);
		if (index >= this.lines.length) {
			this.lines = Arrays.copyOf(this.lines, index + index / 2 + 16);
		}
		this.lines[index] = origin.line();
		this.standalone.set(index, origin.standalone());
		if (!this.files.lastEntry().getValue().equals(Optional.ofNullable(origin.file()))) {
			this.files.put(seq, Optional.ofNullable(origin.file()));
		}
		if (origin.name() != null) {
			this.named.put(seq, origin);
			this.names.put(origin.name(), seq);
		}
	}

	public void addProvisionalId(long seq) {
		this.provisional.set(Math.toIntExact(seq));
	}

	public void addRelativeDate(long seq, int position) {
		this.relativeDates.computeIfAbsent(position, (key) -> new BitSet()).set(Math.toIntExact(seq));
	}

	/** Notes that an object became part of an earlier one's row, and gave it values. */
	public void merged(long seq, long into, BitSet positions) {
		Origin origin = this.named.get(seq);
		if (origin != null) {
			this.names.put(Objects.requireNonNull(origin.name()), into);
		}
		this.relativeDates.forEach((position, rows) -> {
			if (positions.get(position)) {
				rows.set((int) into, rows.get((int) seq));
			}
		});
	}

	/** Notes that a second load must change nothing, as in seeds and merges. */
	public void makeRelativeDatesInsertOnly() {
		this.datesAreInsertOnly = true;
	}

	public boolean areRelativeDatesInsertOnly() {
		return this.datesAreInsertOnly;
	}

	public @Nullable Origin of(long seq) {
		if (seq >= this.lines.length) {
			return null;
		}
		return this.named.getOrDefault(seq, new Origin(this.files.floorEntry(seq).getValue().orElse(null),
				this.lines[(int) seq], null, this.standalone.get((int) seq), Map.of()));
	}

	/** Returns whether the file gives a row's id. */
	public boolean hasId(long seq) {
		return seq >= this.provisional.length() || !this.provisional.get((int) seq);
	}

	public boolean allHaveIds() {
		return this.provisional.isEmpty();
	}

	/** Returns the {@code seq} of each name. */
	public Map<String, Long> names() {
		return Collections.unmodifiableMap(this.names);
	}

	/** Returns the rows that have a relative date, by its position. */
	public Map<Integer, BitSet> relativeDates() {
		return Collections.unmodifiableMap(this.relativeDates);
	}

}
