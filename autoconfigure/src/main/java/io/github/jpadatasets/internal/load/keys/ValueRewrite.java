package io.github.jpadatasets.internal.load.keys;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.KeyMap;
import io.github.jpadatasets.internal.load.stage.MatchedAssociations;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.DeclaredReference;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Codec;
import io.github.jpadatasets.internal.value.IdsInValue;
import org.jspecify.annotations.Nullable;

/**
 * Lets the ids inside one staged column's JSON values or arrays follow their targets. The
 * databases share no way to change such values, so they pass through here twice: their
 * ids go into a table that is joined with the new ones, and the changed values into
 * another, from which the staging table's copy takes them.
 */
final class ValueRewrite {

	private static final int FETCH_SIZE = 50;

	private static final List<String> VALUE = List.of("v");

	private final StagedDump dump;

	private final AssignedIds ids;

	private final Stage stage;

	private final Slot slot;

	private final List<DeclaredReference> references;

	private final Database database;

	private final IdsInValue values;

	private ValueRewrite(StagedDump dump, AssignedIds ids, Stage stage, Slot slot, List<DeclaredReference> references) {
		this.dump = dump;
		this.ids = ids;
		this.stage = stage;
		this.slot = slot;
		this.references = references;
		this.database = dump.database();
		this.values = new IdsInValue(slot, dump.layout());
	}

	/** Adds the changed values of a stage to its rewrite. */
	static void addTo(KeyRewrite rewrite, StagedDump dump, AssignedIds ids, Stage stage) {
		Map<Slot, List<DeclaredReference>> bySlot = new LinkedHashMap<>();
		dump.specs()
			.references()
			.insideValuesOf(stage.hierarchy())
			.forEach((reference) -> bySlot
				.computeIfAbsent(reference.association().slots().get(0), (slot) -> new ArrayList<>())
				.add(reference));
		bySlot.forEach((slot, references) -> new ValueRewrite(dump, ids, stage, slot, references).addTo(rewrite));
	}

	private void addTo(KeyRewrite rewrite) {
		List<Found> found = new ArrayList<>();
		try {
			for (DeclaredReference reference : this.references) {
				Association association = reference.association();
				if (this.ids.of(association.target().hierarchy()) != null || isMatched(association)) {
					found.add(new Found(association));
				}
			}
			if (!found.isEmpty()) {
				collect(found);
				TemporaryTable changed = writeChangedValues(found);
				if (changed != null) {
					rewrite.take(changed.name(), List.of(this.slot), VALUE);
				}
			}
		}
		finally {
			found.forEach(Found::close);
		}
	}

	private boolean isMatched(Association association) {
		return !MatchedAssociations.in(this.dump.specs(), association).isEmpty();
	}

	private void collect(List<Found> found) {
		forEachValue((seq, stored, holding) -> {
			AtomicLong position = new AtomicLong();
			this.values.forEach(stored, holding, (association, id) -> {
				long number = position.getAndIncrement();
				found.stream()
					.filter((each) -> each.association == association)
					.forEach((each) -> each.add(seq, number, id));
			});
		});
		found.forEach(Found::lookUp);
	}

	private @Nullable TemporaryTable writeChangedValues(List<Found> found) {
		if (found.stream().noneMatch(Found::hasChanges)) {
			return null;
		}
		TemporaryTable table = this.database.temporary()
			.column("seq", ColumnType.BIGINT)
			.column(VALUE.get(0), this.dump.layout().type(this.slot))
			.index("seq")
			.create();
		RowWriter writer = this.database.writer(table);
		AtomicLong rows = new AtomicLong();
		forEachValue((seq, stored, holding) -> {
			AtomicLong position = new AtomicLong();
			Object changed = this.values.replace(stored, holding, (association, id) -> {
				long number = position.getAndIncrement();
				return found.stream()
					.filter((each) -> each.association == association)
					.findFirst()
					.map((each) -> each.newId(seq, number))
					.orElse(id);
			});
			if (changed != stored) {
				writer.add(new Object[] { seq, changed });
				rows.incrementAndGet();
			}
		});
		writer.flush();
		this.database.prepare(table, rows.get());
		return table;
	}

	/** Hands over the values in the order of the dump. */
	private void forEachValue(ValueHandler handler) {
		List<String> holds = this.references.stream()
			.map((reference) -> "case when " + this.stage.isOf((model) -> model.isA(reference.model()))
				.and(reference.association().applies(Stage::column)) + " then 1 else 0 end")
			.toList();
		String column = Stage.column(this.slot);
		ColumnType type = this.dump.layout().type(this.slot);
		this.database.stream(Sql.of("select s.seq, " + column + ", " + Sql.list(holds) + " from " + this.stage.from()
				+ " where " + column + " is not null order by s.seq"), FETCH_SIZE, (row) -> {
					long seq = row.getLong(1);
					Object stored = Objects.requireNonNull(this.database.values().read(row, 2, type));
					List<Association> holding = new ArrayList<>();
					for (int i = 0; i < holds.size(); i++) {
						if (row.getInt(3 + i) == 1) {
							holding.add(this.references.get(i).association());
						}
					}
					try {
						if (!holding.isEmpty()) {
							handler.handle(seq, stored, holding);
						}
					}
					catch (BadValue ex) {
						throw this.stage.name(seq)
							.failure(Reason.BAD_FILE, this.stage.fieldNames(List.of(this.slot)), ex.getMessage() + ".");
					}
				});
	}

	/** The ids that one reference names, each with its row and its position there. */
	private final class Found implements AutoCloseable {

		private final Association association;

		private final List<Slot> idSlots;

		private final TemporaryTable table;

		private final RowWriter writer;

		/** The row, position and new id of each that changes, in that order. */
		private final Spool changes = new Spool("the new ids inside values");

		private long rows;

		private @Nullable List<?> next;

		Found(Association association) {
			this.association = association;
			this.idSlots = association.targetSlots();
			this.table = ValueRewrite.this.database.temporary()
				.column("seq", ColumnType.BIGINT)
				.column("pos", ColumnType.BIGINT)
				.columns("o", ValueRewrite.this.dump.layout().types(this.idSlots))
				.index("seq", "pos")
				.create();
			this.writer = ValueRewrite.this.database.writer(this.table);
		}

		void add(long seq, long position, Object id) {
			this.writer.add(new Object[] { seq, position, id });
			this.rows++;
		}

		void lookUp() {
			StagedDump dump = ValueRewrite.this.dump;
			this.writer.flush();
			dump.database().prepare(this.table, this.rows);
			KeyMap map = ValueRewrite.this.ids.of(this.association.target().hierarchy());

			// The map lists all rows of a matched model, and of others those whose id
			// changes.
			String outside = (map == null) ? Condition.ALWAYS.text()
					: "not " + Sql.exists(map.table() + " x", "x.o0 = f.o0");
			if (isMatched(this.association)) {
				refuse(outside,
						"which is not in the dump. " + dump.specs().whyKeysDiffer(this.association.target())
								+ " Add that row to the dump, as " + Advice.option("DumpOptions.follow")
								+ " does, or remove its id from the value.");
			}
			if (map == null) {
				return;
			}
			refuse(outside + " and f.o0 in (select y.n0 from " + map.table() + " y) and "
					+ Matching.isNotStored(dump, this.association.target(), List.of("f.o0")),
					"which is neither in the dump nor in the database. A copy would get that id.");
			ColumnType type = dump.layout().type(this.idSlots.get(0));
			Codec codec = ValueRewrite.this.values.idCodec(this.association);
			dump.database()
				.stream(Sql.of(
						"select f.seq, f.pos, x.n0 from "
								+ this.table + " f join " + map
									.table()
								+ " x on x.o0 = f.o0 where x.n0 <> x.o0 order by f.seq, f.pos"),
						(row) -> this.changes
							.write(Json
								.write(List.of(row.getLong(1), row.getLong(2),
										codec.write(
												Objects.requireNonNull(dump.database().values().read(row, 3, type)))))
								.getBytes(StandardCharsets.UTF_8)));
			this.changes.write(null);
			advance();
		}

		private void refuse(String condition, String problem) {
			Stage stage = ValueRewrite.this.stage;
			stage.find(stage.from() + " join " + this.table + " f on f.seq = s.seq where " + condition)
				.ifPresent((found) -> {
					String id = Stage.show(stage.layout(), this.idSlots, "f.o0 from " + this.table + " f where f.seq = "
							+ found.seq() + " and " + condition + " order by f.pos");
					throw stage.name(found.seq())
						.failure(Reason.CONSTRAINT, this.association.field(),
								"refers to " + this.association.target() + " " + id + ", " + problem + found.others());
				});
		}

		private void advance() {
			byte[] change = this.changes.read();
			this.next = (change != null) ? (List<?>) Json.parse(new String(change, StandardCharsets.UTF_8)) : null;
		}

		boolean hasChanges() {
			return this.next != null;
		}

		/** Must be asked for each id in turn. Returns {@code null} for one that stays. */
		@Nullable Object newId(long seq, long position) {
			List<?> change = this.next;
			if (change == null || !change.subList(0, 2).equals(List.of(seq, position))) {
				return null;
			}
			advance();
			return ValueRewrite.this.values.idCodec(this.association).read(change.get(2));
		}

		@Override
		public void close() {
			this.changes.close();
		}

	}

	@FunctionalInterface
	private interface ValueHandler {

		void handle(long seq, Object stored, List<Association> holding);

	}

}
