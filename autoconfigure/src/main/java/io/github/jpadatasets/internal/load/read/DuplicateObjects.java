package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.format.Origin;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.KeySpellings;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StageColumns;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Makes one row of the objects that share an id: field by field the later value wins, and
 * the most specific label. The row keeps the first object's place in the dump.
 * <p>
 * A {@code payment} 7 with an amount and a later {@code card} 7 with a number become one
 * card with both.
 */
final class DuplicateObjects {

	private final Stage stage;

	private final Hierarchy hierarchy;

	private final Database database;

	private final StageColumns columns;

	private final Map<ModelPlan, BitSet> positions = new HashMap<>();

	private final List<Row> group = new ArrayList<>();

	DuplicateObjects(Stage stage) {
		this.stage = stage;
		this.hierarchy = stage.hierarchy();
		this.database = stage.database();
		this.columns = stage.columns();
	}

	void run() {
		List<Slot> idSlots = this.hierarchy.idSlots();
		String key = Sql.list(this.stage.key());
		String repeated = "select " + key + " from " + this.stage.from() + " group by " + key + " having count(*) > 1";
		if (this.database.number("select count(*) from (" + repeated + ") g") == 0) {
			return;
		}
		new KeySpellings(this.stage).refuseTwins();
		TemporaryTable merged = this.stage.columns().newTable();
		// A row here says that an object's collection now belongs to the row at target,
		// or is dropped if that is null.
		TemporaryTable moves = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column("pos", ColumnType.INT)
			.column("target", ColumnType.BIGINT)
			.index("seq", "pos")
			.create();
		RowWriter mergedRows = this.database.writer(merged);
		RowWriter movedRows = this.database.writer(moves);
		String sameId = Sql.equal(Sql.qualify("g", Stage.names(idSlots)), this.stage.key());
		List<ColumnType> types = merged.types();
		this.database.stream(Sql.of("select s.* from (" + repeated + ") g join " + this.stage.from() + " on " + sameId
				+ " order by " + key + ", s.seq"), 100, (rows) -> {
					Row row = new Row(this.database.read(rows, 1, types));
					if (!this.group.isEmpty() && !this.group.get(0).identity(idSlots).equals(row.identity(idSlots))) {
						fold(mergedRows, movedRows);
					}
					this.group.add(row);
				});
		fold(mergedRows, movedRows);
		mergedRows.flush();
		movedRows.flush();
		long dropped = this.database.update(this.database.loadDialect()
			.delete(new Target(this.stage.table().name(), Stage.names(idSlots), Stage.names(idSlots),
					Rows.of(merged.name()))));
		this.stage.removedDuplicates(
				dropped - this.database.update("insert into " + this.stage.table() + " select * from " + merged));
		for (CollectionStage collection : this.stage.collections()) {
			Rows moved = Rows.of(moves.name()).where("pos = " + this.columns.position(collection.plan()));
			List<String> owner = List.of("seq");
			String table = collection.table().name();
			this.database.update(
					this.database.loadDialect().delete(new Target(table, owner, owner, moved.where("target is null"))));
			this.database.update(this.database.loadDialect()
				.update(new Target(table, owner, owner, moved.where("target <> seq")), owner, List.of("target")));
		}
	}

	private void fold(RowWriter mergedRows, RowWriter movedRows) {
		long seq = this.columns.seq(this.group.get(0).values());
		refuseRepeatedRows();
		ModelPlan model = mostSpecificModel();
		@Nullable Object[] values = new Object[this.columns.width()];
		BitSet given = new BitSet();
		Map<Long, BitSet> takenFrom = new TreeMap<>();
		int flags = 0;
		for (int i = this.group.size() - 1; i >= 0; i--) {
			Row row = this.group.get(i);
			BitSet own = givenIn(row);
			for (int position = own.nextSetBit(0); position >= 0; position = own.nextSetBit(position + 1)) {
				if (position >= this.hierarchy.slots().size()) {
					movedRows.add(new @Nullable Object[] { this.columns.seq(row.values()), (long) position,
							given.get(position) ? null : seq });
				}
				else if (!given.get(position)) {
					values[position] = row.values()[position];
				}
			}
			BitSet taken = (BitSet) own.clone();
			taken.andNot(given);
			takenFrom.put(this.columns.seq(row.values()), taken);
			given.or(own);
			flags |= this.columns.flags(row.values()) & ((modelOf(row) == model) ? ~0 : ~Stage.EXACT);
		}
		takenFrom.forEach((from, taken) -> this.stage.origins().merged(from, seq, taken));
		Slot discriminator = this.hierarchy.discriminator();
		if (discriminator != null) {
			values[discriminator.index()] = this.group.stream()
				.filter((row) -> modelOf(row) == model)
				.findFirst()
				.orElseThrow()
				.get(discriminator);
		}
		this.columns.fill(values, seq, model, flags, given.equals(positionsOf(model)) ? null : given);
		mergedRows.add(values);
		this.group.clear();
	}

	/** In a fixture or a spreadsheet, a second row with an id is a mistake. */
	private void refuseRepeatedRows() {
		RowName earlier = null;
		for (Row row : this.group) {
			long seq = this.columns.seq(row.values());
			Origin origin = this.stage.origins().of(seq);
			if (origin == null || !origin.standalone()) {
				continue;
			}
			RowName name = new RowName(modelOf(row).label(), this.stage.layout().plainId(this.hierarchy, row.values()),
					origin, this.stage.origins().hasId(seq));
			if (earlier != null && Objects.equals(origin.file(), Objects.requireNonNull(earlier.origin()).file())) {
				throw name.failure(Reason.BAD_FILE, "pk", "the row" + earlier.where()
						+ " has the same id. Make one row of the two, or give each its own.");
			}
			earlier = name;
		}
	}

	private ModelPlan mostSpecificModel() {
		ModelPlan model = modelOf(this.group.get(0));
		for (Row row : this.group) {
			ModelPlan other = modelOf(row);
			if (other.isA(model)) {
				model = other;
			}
			else if (!model.isA(other)) {
				throw new RowName(other.label(), this.stage.layout().plainId(this.hierarchy, row.values())).failure(
						Reason.BAD_FILE, null,
						"the dump also has a " + model + " with this id, and one row cannot be both.");
			}
		}
		return model;
	}

	private BitSet givenIn(Row row) {
		BitSet given = this.columns.given(row.values());
		return (given != null) ? given : positionsOf(modelOf(row));
	}

	private BitSet positionsOf(ModelPlan model) {
		return this.positions.computeIfAbsent(model, this.columns::positionsOf);
	}

	private ModelPlan modelOf(Row row) {
		return this.columns.dumpedModel(row.values());
	}

}
