package io.github.jpadatasets.internal.format.yaml;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.UnwritableDump;
import io.github.jpadatasets.internal.spill.TemporaryFile;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dump in the shape of a fixture. All rows of a model stand under one key there,
 * so they wait for the end, beyond a megabyte in a temporary file. A model whose first
 * row has a name gets named rows, and any other a list.
 */
final class YamlDumpWriter implements DumpWriter {

	private static final int MEMORY_CHARACTERS = 1 << 20;

	private final OutputStream out;

	private final YamlText yaml = new YamlText();

	private final StringBuilder head = new StringBuilder();

	private final Map<String, Section> sections = new LinkedHashMap<>();

	private final TemporaryFile file = new TemporaryFile("the rows of the dump");

	private long buffered;

	YamlDumpWriter(OutputStream out) {
		this.out = out;
	}

	@Override
	public void start(List<?> specs, Map<String, ? extends @Nullable Object> extras) {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>(Map.of("version", 1L));
		entries.putAll(extras);
		this.yaml.block(this.head, entries, "", "");
		this.head.append(specs.isEmpty() ? "specs: []\n" : "specs:\n");
		for (Object spec : specs) {
			this.yaml.value(this.head.append("  - "), spec);
			this.head.append('\n');
			sectionOf(String.valueOf(((Map<?, ?>) spec).get("model")));
		}
	}

	private Section sectionOf(String label) {
		return this.sections.computeIfAbsent(label, (key) -> new Section());
	}

	@Override
	public void write(DumpObject object) {
		Map<String, @Nullable Object> row = new LinkedHashMap<>();
		if (object.hasId() || object.fields().containsKey("pk")) {
			row.put(object.fields().containsKey("pk") ? "$pk" : "pk", object.hasId() ? object.key() : null);
		}
		if (object.exact()) {
			row.put("$exact", true);
		}
		row.putAll(object.fields());
		Section section = sectionOf(object.model());
		section.named |= section.rows++ == 0 && object.name() != null;
		int before = section.text.length();
		if (section.named) {
			this.yaml.key(section.text.append("  "), Objects.requireNonNullElse(object.name(), "row-" + section.rows),
					"\n  ");
		}
		this.yaml.block(section.text, row, section.named ? "\n    " : "  - ", "    ");
		this.buffered += section.text.length() - before;
		if (this.buffered > MEMORY_CHARACTERS) {
			this.sections.values().forEach(this::spill);
			this.buffered = 0;
		}
	}

	private void spill(Section section) {
		if (!section.text.isEmpty()) {
			byte[] bytes = bytesOf(section.text);
			section.pieces.add(new Piece(this.file.size(), bytes.length));
			this.file.writeAt(this.file.size(), ByteBuffer.wrap(bytes));
			section.text = new StringBuilder();
		}
	}

	@Override
	public void finish() {
		try {
			this.out.write(bytesOf(this.head.append(this.sections.isEmpty() ? "objects: []\n" : "")));
			for (Map.Entry<String, Section> entry : this.sections.entrySet()) {
				Section section = entry.getValue();
				StringBuilder title = new StringBuilder();
				this.yaml.key(title, entry.getKey(), "\n");
				this.out.write(bytesOf(title.append((section.rows == 0) ? " []\n" : "\n")));
				for (Piece piece : section.pieces) {
					ByteBuffer bytes = ByteBuffer.allocate(piece.length());
					this.file.readAt(piece.position(), bytes);
					this.out.write(bytes.array());
				}
				this.out.write(bytesOf(section.text));
			}
			this.out.write(bytesOf("...\n"));
			UnwritableDump.flush(this.out);
		}
		catch (IOException ex) {
			throw new UnwritableDump(ex);
		}
		finally {
			close();
		}
	}

	private static byte[] bytesOf(CharSequence text) {
		return text.toString().getBytes(StandardCharsets.UTF_8);
	}

	@Override
	public int longestText() {
		return this.yaml.longestText();
	}

	@Override
	public void close() {
		this.file.close();
	}

	private record Piece(long position, int length) {
	}

	/** The rows of one model. */
	private static final class Section {

		private final List<Piece> pieces = new ArrayList<>();

		private StringBuilder text = new StringBuilder();

		private long rows;

		private boolean named;

	}

}
