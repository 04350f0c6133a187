package io.github.jpadatasets.internal.value;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * The fields of a stored row. They become plain values only when they are asked for, so
 * that the thread that renders a dump does that work.
 */
public final class RowFields extends AbstractMap<String, @Nullable Object> {

	private final ObjectForm form;

	private final Object key;

	private final Row row;

	RowFields(ObjectForm form, Object key, Row row) {
		this.form = form;
		this.key = key;
		this.row = row;
	}

	public ObjectForm form() {
		return this.form;
	}

	public @Nullable Object valueAt(int position) {
		return this.form.value(position, this.key, this.row);
	}

	/** Returns the bytes that a field spells in base64, if it is such a one. */
	public byte @Nullable [] binaryAt(int position) {
		return this.form.binary(position, this.row);
	}

	public long memory() {
		return this.row.memory();
	}

	@Override
	public int size() {
		return this.form.names().size();
	}

	@Override
	public Set<Entry<String, @Nullable Object>> entrySet() {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>();
		for (int i = 0; i < size(); i++) {
			entries.put(this.form.names().get(i), valueAt(i));
		}
		return Collections.unmodifiableMap(entries).entrySet();
	}

}
