package io.github.jpadatasets.internal.load.memory;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * A row of the memory's table. Ids are the JSON that a dump has as {@code pk}.
 *
 * @param name the name of the merge
 * @param model the label of the hierarchy's root
 * @param localId the row's id in this database
 * @param sourceId its id in the dump; {@code null} once that id means another row
 * @param gone whether this database has deleted the row, so that a row with its id is
 * another one
 * @param version the version of this format
 * @param digest equal for two dumps that say the same of the row; zero if unknown
 * @param content what the dumps said, as {@link EntryContent} writes it
 */
public record MemoryEntry(String name, String model, String localId, @Nullable String sourceId, boolean gone,
		long version, long digest, String content) {

	static final long VERSION = 1;

	static final List<String> KEY = List.of("model", "merge_name", "local_id");

	static final List<String> COLUMNS = List.of("merge_name", "model", "local_id", "source_id", "gone",
			"format_version", "digest", "content");

	/** Reads the {@link #COLUMNS}, from one position on. */
	static MemoryEntry read(ResultSet row, int first) throws SQLException {
		return new MemoryEntry(row.getString(first), row.getString(first + 1), row.getString(first + 2),
				row.getString(first + 3), row.getInt(first + 4) != 0, row.getLong(first + 5), row.getLong(first + 6),
				row.getString(first + 7));
	}

	/** Reads what {@link #toPlain()} gave. */
	public static MemoryEntry fromPlain(@Nullable Object plain) {
		if (plain instanceof Map<?, ?> map && map.get("format_version") instanceof Long version) {
			requireKnown(version);
			if (map.get("merge_name") instanceof String name && map.get("model") instanceof String model
					&& map.get("local_id") instanceof String localId && map.get("gone") instanceof Long gone
					&& map.get("digest") instanceof Long digest && map.get("content") instanceof String content) {
				return new MemoryEntry(name, model, localId,
						(map.get("source_id") instanceof String sourceId) ? sourceId : null, gone != 0, version, digest,
						content);
			}
		}
		throw new DatasetException(Reason.BAD_FILE, Json.show(plain) + " is no entry of a merge's memory.");
	}

	static void requireKnown(long version) {
		if (version != VERSION) {
			throw new DatasetException(Reason.UNSUPPORTED, "The memory of merges has entries of version " + version
					+ ", and this release reads version " + VERSION + ". Use the release that wrote them.");
		}
	}

	/** Returns the values of the {@link #COLUMNS}. */
	@Nullable Object[] values() {
		return new @Nullable Object[] { this.name, this.model, this.localId, this.sourceId, this.gone ? 1L : 0L,
				this.version, this.digest, this.content };
	}

	/** Returns the entry as files hold it: an object of its columns. */
	public Map<String, @Nullable Object> toPlain() {
		Map<String, @Nullable Object> plain = new LinkedHashMap<>();
		@Nullable Object[] values = values();
		for (int i = 0; i < values.length; i++) {
			plain.put(COLUMNS.get(i), values[i]);
		}
		return plain;
	}

	MemoryEntry withModel(String label) {
		return new MemoryEntry(this.name, label, this.localId, this.sourceId, this.gone, this.version, this.digest,
				this.content);
	}

}
