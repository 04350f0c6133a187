package io.github.jpadatasets.internal.format.csv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpParser;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Reads a sheet as the objects of one model. Only a whole column says how its numbers or
 * dates are spelled, so the rows wait in a {@link Spool} until the last has been seen.
 */
public final class SheetReader implements DumpParser {

	private final Sheet sheet;

	private final UnitSession session;

	private final LoadOptions options;

	private final Consumer<String> warnings;

	public SheetReader(Sheet sheet, UnitSession session, LoadOptions options, Consumer<String> warnings) {
		this.sheet = sheet;
		this.session = session;
		this.options = options;
		this.warnings = warnings;
	}

	@Override
	public void read(DumpText text, Limits limits, DumpHandler handler) {
		String label = this.sheet.requireLabel();
		HeaderNames names = new HeaderNames(modelOf(label), this.options.getRenames());
		CellReaders readers = new CellReaders(this.session.layout(), limits, this.options.getCsv());
		handler.specs(SheetSpec.of(label, names, this.options, this.session));
		text.adviseOnEncoding(
				", or name its encoding with " + Advice.option("CsvOptions.encoding") + ", such as windows-1252");
		SheetLayout layout = layoutOf(text, names);
		Lines lines = Lines.of(text, layout, limits);
		Line header = Objects.requireNonNullElse(lines.next(), layout.header());
		layout.checkTitles(this.warnings);
		SheetColumns columns = new SheetColumns(header, names, readers,
				this.options.isIgnoreNonexistent() ? this.warnings : null);
		try (Spool rows = new Spool("the rows of the CSV file")) {
			long count = 0;
			for (Line line = lines.next(); line != null; line = lines.next()) {
				this.session.database().cancellation().check();
				rows.write(ByteBuffer.allocate(Integer.BYTES).putInt(line.number()).array());
				columns.see(line).forEach((cell) -> rows.write(cell.getBytes(StandardCharsets.UTF_8)));
				count++;
			}
			if (count == 0) {
				throw header.failure("The file is empty below its header.");
			}
			columns.decide();
			for (long i = 0; i < count; i++) {
				readRow(label, rows, columns, handler);
			}
		}
		columns.finish();
	}

	private ModelPlan modelOf(String label) {
		String renamed = Renames.labelAfter(this.options.getRenames(), label);
		if (this.options.getCsv().getModel() == null && this.session.models().find(renamed) == null) {
			throw Sheet.noLabel("There is no model " + Json.show(label) + "."
					+ Texts.suggest(label, this.session.models().labels()) + " ");
		}
		ModelPlan model = this.session.models().require(renamed);
		model.requireSupported();
		return model;
	}

	private SheetLayout layoutOf(DumpText text, HeaderNames names) {
		try {
			return SheetLayout.find(text, this.sheet.tabs() ? "\t,;|" : ",;\t|", names);
		}
		catch (IOException ex) {
			throw DumpSource.failure("", ex);
		}
	}

	private static void readRow(String label, Spool rows, SheetColumns columns, DumpHandler handler) {
		int line = ByteBuffer.wrap(Objects.requireNonNull(rows.read())).getInt();
		List<String> cells = new ArrayList<>(columns.size());
		for (int i = 0; i < columns.size(); i++) {
			cells.add(new String(Objects.requireNonNull(rows.read()), StandardCharsets.UTF_8));
		}
		Map<String, @Nullable Object> fields = columns.read(line, cells);
		if (fields != null) {
			Object id = Objects.requireNonNullElse(fields.remove(CellPath.ID), DumpObject.NO_ID);
			handler.object(new DumpObject(label, id, false, fields, Origin.ofRow(line)));
		}
	}

}
