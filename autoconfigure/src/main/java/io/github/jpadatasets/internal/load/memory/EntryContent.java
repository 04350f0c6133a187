package io.github.jpadatasets.internal.load.memory;

import java.time.ZoneId;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StageColumns;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.DumpRenamer;
import io.github.jpadatasets.internal.signature.RenamedValues;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Codecs;
import io.github.jpadatasets.internal.value.DateTimes;
import io.github.jpadatasets.internal.value.GroupPart;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.PlainValues;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Converts between staged rows and the content of entries, which is an object of a dump
 * without its id: {@code {"model":"cms.page","exact":true,"fields":{"parent":15}}}.
 * References hold this database's ids, and times are as their columns hold them.
 */
final class EntryContent {

	private final Hierarchy hierarchy;

	private final StageColumns columns;

	private final BoundSchema layout;

	private final Models models;

	private final DumpRenamer renamer;

	private final Map<Shape, BitSet> positions = new IdentityHashMap<>();

	EntryContent(Stage stage, UnitSession session, LoadOptions options) {
		this.hierarchy = stage.hierarchy();
		this.columns = stage.columns();
		this.layout = layoutFor(session);
		this.models = session.models();
		this.renamer = new DumpRenamer(new Renames(options.getRenames(), this.models),
				new RenamedValues(options.getRenamedValues(), this.models));
	}

	/** What an entry means must not depend on the options of one load. */
	static BoundSchema layoutFor(UnitSession session) {
		Database database = session.database();
		ZoneId zone = session.unit().jdbcTimeZone();
		return new BoundSchema(database, new Codecs(database.values(), session.limits(), null, zone,
				new DateTimes(database, DateTimes.Reading.STORED, zone)));
	}

	String write(Said said) {
		Map<String, Object> object = new LinkedHashMap<>();
		object.put("model", said.model().label());
		if (said.exact()) {
			object.put("exact", true);
		}
		object.put("fields", given(said.model().fields(), this.layout.fields(said.model(), true), said));
		return Json.write(object);
	}

	private Map<String, @Nullable Object> given(List<Field> fields, GroupPart group, Said said) {
		Map<String, @Nullable Object> plain = new LinkedHashMap<>();
		for (Field field : fields) {
			Part part = group.written().get(field.name());
			BitSet own = positionsOf(field.shape());
			if (part == null || !own.intersects(said.given())) {
				continue;
			}
			if (field.shape() instanceof Shape.Group members && part instanceof GroupPart inner
					&& !own.stream().allMatch(said.given()::get)) {
				plain.put(field.name(), given(members.fields(), inner, said));
			}
			else {
				plain.put(field.name(), part.write(said.row()));
			}
		}
		return plain;
	}

	private BitSet positionsOf(Shape shape) {
		BitSet known = this.positions.get(shape);
		if (known != null) {
			return known;
		}
		BitSet own = new BitSet();
		if (shape instanceof Shape.Group group) {
			group.fields().forEach((field) -> own.or(positionsOf(field.shape())));
		}
		else if (shape instanceof Shape.Many many && many.collection().isOwned()) {
			own.set(this.columns.position(many.collection()));
		}
		else {
			this.layout.writable(shape.slots()).forEach((slot) -> own.set(slot.index()));
		}
		this.positions.put(shape, own);
		return own;
	}

	/**
	 * Reads an entry. What a migration has made unreadable is tried under the load's
	 * renames, and otherwise has no base.
	 * @param id the values of the id's columns
	 */
	Said read(String content, @Nullable Object[] id) {
		Map<?, ?> plain = (Map<?, ?>) Objects.requireNonNull(Json.parse(content));
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		((Map<?, ?>) Objects.requireNonNull(plain.get("fields")))
			.forEach((name, value) -> fields.put(name.toString(), value));
		DumpObject object = new DumpObject(String.valueOf(plain.get("model")), DumpObject.NO_ID,
				plain.containsKey("exact"), fields);
		Said said = read(object, id, false);
		return (said != null) ? said : Objects.requireNonNull(read(this.renamer.apply(object), id, true));
	}

	private @Nullable Said read(DumpObject object, @Nullable Object[] id, boolean lenient) {
		ModelPlan named = this.models.find(object.model());
		boolean known = named != null && named.hierarchy() == this.hierarchy;
		if (!known && !lenient) {
			return null;
		}
		ModelPlan model = known ? Objects.requireNonNull(named) : this.hierarchy.root();
		GroupPart parts = this.layout.fields(model, true);
		Row row = newRow(id);
		for (Map.Entry<String, @Nullable Object> field : object.fields().entrySet()) {
			Part part = parts.find(field.getKey());
			if (!lenient && !fits(part, field.getValue(), row, false)) {
				return null;
			}
			if (lenient && fits(part, field.getValue(), newRow(id), true)) {
				fits(part, field.getValue(), row, true);
			}
		}
		Slot discriminator = this.hierarchy.discriminator();
		if (discriminator != null && !row.isGiven(discriminator)) {
			Object value = model.isAbstract() ? null : PlainValues.of(model.discriminatorValue());
			row.set(discriminator, (value != null) ? this.layout.codec(discriminator).read(value) : null);
		}
		BitSet given = new BitSet();
		this.hierarchy.slots().forEach((slot) -> given.set(slot.index(), row.isGiven(slot)));
		this.hierarchy.collections().forEach((each) -> given.set(this.columns.position(each), row.get(each) != null));
		return new Said(model, known && object.exact(), row, given);
	}

	private Row newRow(@Nullable Object[] id) {
		Row row = new Row(this.columns.width());
		this.hierarchy.idSlots().forEach((slot) -> row.set(slot, id[slot.index()]));
		return row;
	}

	private static boolean fits(@Nullable Part part, @Nullable Object value, Row row, boolean skipsUnknown) {
		if (part == null) {
			return false;
		}
		try {
			if (skipsUnknown) {
				part.read(value, row, (member, known) -> {
				});
			}
			else {
				part.read(value, row);
			}
			return true;
		}
		catch (BadValue ex) {
			return false;
		}
	}

	/** Adds to a row what an earlier dump said of the fields that it leaves out. */
	Said complete(Said later, Said earlier) {
		boolean keepsClass = !later.exact() && earlier.model().isA(later.model());
		ModelPlan model = keepsClass ? earlier.model() : later.model();
		BitSet kept = this.columns.positionsOf(model);
		kept.and(earlier.given());
		kept.andNot(later.given());
		this.hierarchy.slots()
			.stream()
			.filter((slot) -> kept.get(slot.index()))
			.forEach((slot) -> later.row().set(slot, earlier.row().get(slot)));
		this.hierarchy.collections()
			.stream()
			.filter((each) -> kept.get(this.columns.position(each)))
			.forEach((each) -> later.row().open(each).addAll(earlier.row().open(each)));
		kept.or(later.given());
		return new Said(model, keepsClass ? earlier.exact() : later.exact(), later.row(), kept);
	}

	/**
	 * What a dump said of a row.
	 *
	 * @param model its label
	 * @param exact whether it is of that very class
	 * @param row its values, as wide as a staged row
	 * @param given the positions that have one
	 */
	record Said(ModelPlan model, boolean exact, Row row, BitSet given) {
	}

}
