package io.github.jpadatasets.internal.load.read;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.format.Scalar;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.spill.TemporaryFile;
import io.github.jpadatasets.internal.support.JsonNumber;
import org.jspecify.annotations.Nullable;

/**
 * The objects that wait until the whole dump is read, in order. Beyond a megabyte they go
 * to a temporary file.
 */
final class HeldObjects implements AutoCloseable {

	private static final int MEMORY_BYTES = 1 << 20;

	private final ByteArrayOutputStream memory = new ByteArrayOutputStream();

	private final DataOutputStream out = new DataOutputStream(this.memory);

	private final TemporaryFile file = new TemporaryFile("the rows of the dump");

	private final List<ModelPlan> models = new ArrayList<>();

	private long count;

	void add(HeldRow row) {
		if (!this.models.contains(row.model())) {
			this.models.add(row.model());
		}
		DumpObject object = row.object();
		Origin origin = object.origin();
		try {
			this.out.writeInt(this.models.indexOf(row.model()));
			this.out.writeLong(row.number());
			write(Arrays.asList(object.model(), object.hasId() ? object.key() : null, object.exact(), object.fields(),
					(origin != null) ? Arrays.asList(origin.file(), origin.line(), origin.name(), origin.standalone(),
							origin.fieldLines()) : null));
			if (this.memory.size() > MEMORY_BYTES) {
				this.memory.writeTo(this.file.output());
				this.memory.reset();
			}
			this.count++;
		}
		catch (IOException ex) {
			throw this.file.failure(ex);
		}
	}

	@SuppressWarnings("unchecked")
	void forEach(Consumer<HeldRow> action) {
		InputStream rest = new ByteArrayInputStream(this.memory.toByteArray());
		DataInputStream in = new DataInputStream(
				(this.file.size() > 0) ? new SequenceInputStream(this.file.input(), rest) : rest);
		try {
			for (long i = 0; i < this.count; i++) {
				ModelPlan model = this.models.get(in.readInt());
				long number = in.readLong();
				List<?> parts = (List<?>) Objects.requireNonNull(read(in));
				Origin origin = (parts.get(4) instanceof List<?> place)
						? new Origin((String) place.get(0), (Integer) place.get(1), (String) place.get(2),
								(Boolean) place.get(3), (Map<String, Integer>) place.get(4))
						: null;
				action.accept(new HeldRow(model,
						new DumpObject((String) parts.get(0),
								Objects.requireNonNullElse(parts.get(1), DumpObject.NO_ID), (Boolean) parts.get(2),
								(Map<String, @Nullable Object>) parts.get(3), origin),
						number));
			}
		}
		catch (IOException ex) {
			throw this.file.failure(ex);
		}
	}

	private void write(@Nullable Object value) throws IOException {
		if (value instanceof List<?> elements) {
			this.out.write('[');
			this.out.writeInt(elements.size());
			for (Object element : elements) {
				write(element);
			}
		}
		else if (value instanceof Map<?, ?> entries) {
			this.out.write('{');
			this.out.writeInt(entries.size());
			for (Map.Entry<?, ?> entry : entries.entrySet()) {
				write(entry.getKey());
				write(entry.getValue());
			}
		}
		else {
			String text = String.valueOf(value);
			// Two bytes a character keep a lone surrogate, for its column to judge.
			ByteBuffer bytes = ByteBuffer.allocate(2 * text.length());
			bytes.asCharBuffer().put(text);
			this.out.write(kindOf(value));
			this.out.writeInt(text.length());
			this.out.write(bytes.array());
		}
	}

	private static char kindOf(@Nullable Object value) {
		if (value instanceof Number) {
			return (value instanceof Long) ? 'l' : (value instanceof Integer) ? 'i' : 'n';
		}
		return (value == null) ? '0' : (value instanceof Boolean) ? 'b' : (value instanceof Scalar) ? 's' : 't';
	}

	private static @Nullable Object read(DataInputStream in) throws IOException {
		int kind = in.read();
		int size = in.readInt();
		if (kind == '[') {
			List<@Nullable Object> elements = new ArrayList<>(size);
			for (int i = 0; i < size; i++) {
				elements.add(read(in));
			}
			return elements;
		}
		if (kind == '{') {
			Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
			for (int i = 0; i < size; i++) {
				entries.put(read(in), read(in));
			}
			return entries;
		}
		String text = ByteBuffer.wrap(in.readNBytes(2 * size)).asCharBuffer().toString();
		return switch (kind) {
			case '0' -> null;
			case 'b' -> Boolean.valueOf(text);
			case 'i' -> Integer.valueOf(text);
			case 'l' -> Long.valueOf(text);
			case 'n' -> new JsonNumber(text);
			case 's' -> new Scalar(text);
			default -> text;
		};
	}

	@Override
	public void close() {
		this.file.close();
	}

}
