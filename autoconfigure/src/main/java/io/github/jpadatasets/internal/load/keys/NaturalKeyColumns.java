package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.MatchedAssociations;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.StagedTable;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.NaturalKey;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * What each column of a natural key is to a load: how it is compared, and whether it may
 * be null.
 */
final class NaturalKeyColumns {

	private final StagedDump dump;

	private final Stage stage;

	private final Database database;

	private final List<CombinedSpecs.ModelAssociation> associations;

	private final NaturalKey naturalKey;

	private final List<Slot> slots;

	private final List<CombinedSpecs.ModelAssociation> parents;

	/**
	 * The columns of the associations to parents, and those that an object has null in.
	 */
	private final List<Slot> optional;

	private final List<Slot> required;

	private final CaseFolding folding;

	private final List<Slot> literal;

	private final Condition objects;

	NaturalKeyColumns(StagedDump dump, Stage stage, NaturalKey naturalKey) {
		this.dump = dump;
		this.stage = stage;
		this.database = dump.database();
		this.naturalKey = naturalKey;
		// Without a current tenant, the rows of all tenants are in reach.
		Slot tenant = (dump.session().tenant() == null) ? stage.hierarchy().tenant() : null;
		this.slots = Stream.concat(naturalKey.slots().stream(), Stream.ofNullable(tenant)).distinct().toList();
		this.associations = dump.specs().associations(naturalKey);
		this.parents = this.associations.stream()
			.flatMap((held) -> MatchedAssociations.withKeysIn(dump.specs(), held.association())
				.filter(this::staysInHierarchy)
				.map((association) -> new CombinedSpecs.ModelAssociation(held.holder(), association)))
			.toList();
		this.objects = new Matching(dump.specs(), stage).isMatchedBy(naturalKey);
		List<Slot> toParents = this.associations.stream()
			.map(CombinedSpecs.ModelAssociation::association)
			.filter((association) -> staysInHierarchy(association) || this.parents.stream()
				.anyMatch((parent) -> association.slots().containsAll(parent.association().slots())))
			.flatMap((association) -> Stream.concat(association.slots().stream(),
					Stream.ofNullable(association.guard()).flatMap((guard) -> guard.slots().stream())))
			.filter(this.slots::contains)
			.distinct()
			.toList();
		this.optional = this.slots.stream()
			.filter((slot) -> toParents.contains(slot)
					|| this.database.any(stage.where(this.objects).where(Stage.column(slot) + " is null").toString()))
			.toList();
		this.required = this.slots.stream().filter((slot) -> !this.optional.contains(slot)).toList();
		this.folding = new CaseFolding(stage, this.slots);
		this.literal = findLiteralText();
	}

	NaturalKey naturalKey() {
		return this.naturalKey;
	}

	List<Slot> slots() {
		return this.slots;
	}

	List<CombinedSpecs.ModelAssociation> associations() {
		return this.associations;
	}

	/** Returns the associations that stay within the hierarchy. */
	List<CombinedSpecs.ModelAssociation> parents() {
		return this.parents;
	}

	List<Slot> optional() {
		return this.optional;
	}

	List<Slot> required() {
		return this.required;
	}

	/** Returns the condition that a staged row has this natural key. */
	Condition objects() {
		return this.objects;
	}

	/** Fails unless each object has a whole natural key of its own. */
	void checkObjects() {
		requireValues();
		refuseTwins();
	}

	private boolean staysInHierarchy(Association association) {
		return association.target().hierarchy() == this.stage.hierarchy();
	}

	/**
	 * Returns the columns whose text must be the same letter for letter. A collation may
	 * call other text equal, but that makes two rows one only under a unique constraint.
	 */
	private List<Slot> findLiteralText() {
		List<Slot> text = new ArrayList<>(this.slots);
		text.removeIf((slot) -> !EnumSet.of(ColumnType.Kind.TEXT, ColumnType.Kind.OTHER)
			.contains(this.dump.layout().type(slot).kind()));
		text.removeIf(this.folding::covers);
		this.associations.forEach((held) -> text.removeAll(held.association().slots()));
		for (StagedTable write : this.stage.tables()) {
			write.keys()
				.unique()
				.forEach((unique) -> write.slotsOf(unique.columns())
					.filter((columns) -> columns.stream()
						.allMatch((slot) -> this.slots.contains(slot) || this.stage.hierarchy().decidesScope(slot)))
					.ifPresent(text::removeAll));
		}
		return text;
	}

	/** Returns the values of some columns in the form that is compared. */
	List<String> folded(List<Slot> columns, Function<Slot, String> value) {
		return columns.stream().map((slot) -> this.folding.apply(slot, value.apply(slot))).toList();
	}

	private String compared(Slot slot, String expression) {
		return this.literal.contains(slot)
				? this.database.values().comparable(expression, this.dump.layout().type(slot)) : expression;
	}

	/** The plain comparison is the one that can use the index. */
	String same(Slot slot, String one, String other) {
		return one + " = " + other
				+ (this.literal.contains(slot) ? " and " + compared(slot, one) + " = " + compared(slot, other) : "");
	}

	private void requireValues() {
		Map<String, List<Slot>> fields = new LinkedHashMap<>(this.naturalKey.fields());
		this.slots.stream()
			.filter((slot) -> !this.naturalKey.slots().contains(slot))
			.forEach((slot) -> fields.put(this.naturalKey.model().fieldName(slot), List.of(slot)));
		fields.forEach((name, columns) -> {
			if (columns.stream().anyMatch((slot) -> this.stage.isLeftOut(slot))) {
				refuse(name,
						Condition.all(columns.stream().map((slot) -> this.stage.isGiven(slot.index())).toList())
							.not()
							.text(),
						"is incomplete, as the object leaves out " + name);
			}
		});
		// The tenant alone tells only the root of its tree.
		boolean isTree = this.parents.stream()
			.anyMatch((parent) -> parent.association().slots().containsAll(this.naturalKey.slots()));
		refuse(this.naturalKey.toString(), areNull(Stage.columns(isTree ? this.slots : this.naturalKey.slots())),
				"is null");
	}

	private void refuse(String field, String condition, String problem) {
		this.stage.find(this.stage.from() + " where " + this.objects + " and " + condition).ifPresent((found) -> {
			throw this.stage.name(found.seq())
				.failure(Reason.BAD_FILE, field,
						"the natural key " + this.stage.show(found.seq(), this.naturalKey.slots()) + " " + problem
								+ ", so it names no row." + found.others()
								+ " Give it a value, or match by other fields.");
		});
	}

	private void refuseTwins() {
		this.database.first(
				Sql.of(this.database.loadDialect()
					.limit("select min(s.seq), max(s.seq) from " + this.stage.from() + " where " + this.objects
							+ " group by "
							+ Sql.list(this.slots.stream()
								.map((slot) -> compared(slot, this.folding.apply(slot, Stage.column(slot))))
								.toList())
							+ " having count(*) > 1 order by 1", 1)),
				(row) -> List.of(row.getLong(1), row.getLong(2)))
			.ifPresent((pair) -> {
				throw this.stage.name(pair.get(1))
					.failure(Reason.BAD_FILE, this.naturalKey.toString(),
							"the natural key " + this.stage.show(pair.get(1), this.naturalKey.slots())
									+ " is in the dump more than once: " + this.stage.name(pair.get(0))
									+ " has it too. Match by fields that tell them apart.");
			});
	}

	static String areNull(List<String> expressions) {
		return Sql.and(expressions.stream().map((expression) -> expression + " is null").toList());
	}

}
