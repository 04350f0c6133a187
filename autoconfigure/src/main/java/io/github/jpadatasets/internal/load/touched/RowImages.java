package io.github.jpadatasets.internal.load.touched;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Unreadable;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.PlainValues;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads the images of a hierarchy's rows. What would fail a dump is only a flaw here, as
 * a load may be the very thing that mends or deletes such a row.
 */
final class RowImages {

	private final Hierarchy hierarchy;

	private final BoundSchema layout;

	private final @Nullable String obstacle;

	private final ObjectReader reader;

	RowImages(Hierarchy hierarchy, BoundSchema layout) {
		this.hierarchy = hierarchy;
		this.layout = layout;
		this.obstacle = findObstacle();
		this.reader = (this.obstacle == null) ? new ObjectReader(hierarchy.root(), layout, true)
				: ObjectReader.ofIds(hierarchy.root(), layout);
	}

	/** Returns why the images have no fields, if they have none. */
	@Nullable String obstacle() {
		return this.obstacle;
	}

	private @Nullable String findObstacle() {
		try {
			this.hierarchy.root().requireSupported();
			this.hierarchy.models()
				.stream()
				.filter((model) -> !model.isAbstract())
				.forEach((model) -> this.layout.fields(model, true));
			RowSource source = new RowSource(this.hierarchy.root(), "r");
			List<Sql> probes = new ArrayList<>(List.of(source.select(
					Sql.list(source.columns(this.layout.writable(this.hierarchy.slots()))), Condition.NEVER.toSql())));
			for (CollectionPlan plan : this.hierarchy.collections()) {
				probes.add(Sql.of(Rows.of(plan.table()).where(Condition.NEVER).select(Slot.columns(plan.slots()))));
			}
			Database database = this.layout.database();
			return database.attempt(() -> probes.stream().map(database::number).toList()).isPresent() ? null
					: "The database does not let this user read all columns and collections of " + this.hierarchy + ".";
		}
		catch (DatasetException ex) {
			if (ex.getReason() != Reason.UNSUPPORTED && ex.getReason() != Reason.DRIFT) {
				throw ex;
			}
			return ex.getMessage();
		}
	}

	/** Hands over the listed rows that exist, in the list's order, with their numbers. */
	void read(ObjectReader.Listed rows, ObjLongConsumer<RowImage> consumer) {
		this.reader.readListed(rows, (number, type, row) -> consumer.accept(imageOf(type, row), number));
	}

	private RowImage imageOf(int type, Row row) {
		ModelPlan model = this.hierarchy.models().get(Math.max(0, type));
		if (this.obstacle != null) {
			return flawed(model, row, new LinkedHashMap<>(Map.of(RowImage.WHOLE_ROW, this.obstacle)));
		}
		if (type < 0 || model.isAbstract()) {
			return flawed(model, row, new LinkedHashMap<>(
					Map.of(RowImage.WHOLE_ROW, "The row is of no concrete class that the mapping knows.")));
		}
		try {
			return RowImage.of(this.reader.objectOf(type, row));
		}
		catch (DatasetException | BadValue ex) {
			return flawed(model, row, new LinkedHashMap<>());
		}
	}

	private RowImage flawed(ModelPlan model, Row row, Map<String, String> flaws) {
		Object id = plain("pk", this.layout.key(this.hierarchy), this.hierarchy.key(), row, flaws);
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		if (this.obstacle == null) {
			this.layout.fields(model, true).written().forEach((name, part) -> {
				Shape shape = Objects.requireNonNull(Field.find(model.fields(), name)).shape();
				fields.put(name, plain(name, part, shape, row, flaws));
			});
		}
		DumpObject object = new DumpObject(model.label(), Objects.requireNonNull(id), model.family().size() > 1,
				fields);
		return new RowImage(DumpFormats.bytesOf(object), flaws);
	}

	private static @Nullable Object plain(String name, Part part, Shape shape, Row row, Map<String, String> flaws) {
		try {
			return part.write(row);
		}
		catch (BadValue ex) {
			flaws.put(name, "In " + name + ", " + ex.getMessage() + ".");
			return raw(shape, row);
		}
	}

	private static @Nullable Object raw(Shape shape, Row row) {
		if (shape instanceof Shape.Many many) {
			return row.open(many.collection())
				.stream()
				.map((element) -> raw(many.collection().element(), element))
				.sorted(Comparator.comparing(Json::write))
				.toList();
		}
		if (shape instanceof Shape.Group group) {
			Map<String, @Nullable Object> fields = new LinkedHashMap<>();
			group.fields().forEach((field) -> fields.put(field.name(), raw(field.shape(), row)));
			return fields;
		}
		List<@Nullable Object> values = new ArrayList<>();
		shape.slots()
			.forEach((slot) -> values
				.add(PlainValues.of((row.get(slot) instanceof Unreadable value) ? value.text() : row.get(slot))));
		return (values.size() == 1) ? values.get(0) : values;
	}

}
