package io.github.jpadatasets.internal.value;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stored rows of one concrete model into objects.
 */
public final class ObjectForm {

	private final ModelPlan model;

	private final boolean exact;

	private final List<String> names;

	private final Part[] parts;

	/** The column of each field that is written in base64. */
	private final @Nullable Slot[] binaries;

	public ObjectForm(ModelPlan model, GroupPart fields) {
		this.model = model;
		this.exact = model.family().size() > 1;
		this.names = List.copyOf(fields.written().keySet());
		this.parts = fields.written().values().toArray(Part[]::new);
		this.binaries = Stream.of(this.parts)
			.map((part) -> (part instanceof ColumnPart column && column.codec().writer() == Codecs.BASE64)
					? column.slot() : null)
			.toArray(Slot[]::new);
	}

	public ModelPlan model() {
		return this.model;
	}

	/**
	 * Returns the object of a row, which must not change afterwards. A bad value fails
	 * whoever reads the fields.
	 */
	public DumpObject of(Object key, Row row) {
		return new DumpObject(this.model.label(), key, this.exact, new RowFields(this, key, row));
	}

	public List<String> names() {
		return this.names;
	}

	byte @Nullable [] binary(int position, Row row) {
		Slot slot = this.binaries[position];
		return (slot != null && row.get(slot) instanceof byte[] bytes) ? bytes : null;
	}

	@Nullable Object value(int position, Object key, Row row) {
		try {
			return this.parts[position].write(row);
		}
		catch (BadValue ex) {
			String name = this.names.get(position);
			throw new DatasetException(Reason.UNSUPPORTED,
					this.model + " " + Json.show(key) + ", field " + name + ": " + ex.getMessage() + ".",
					this.model.label(), key, name, null);
		}
	}

}
