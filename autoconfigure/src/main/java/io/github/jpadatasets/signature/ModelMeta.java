package io.github.jpadatasets.signature;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a model's signature says of its table. Lists are sorted, as their order means
 * nothing.
 *
 * @param properties the single values, those that are unknown here included
 */
record ModelMeta(Map<String, @Nullable Object> properties, List<List<String>> uniqueTogether,
		List<List<String>> indexTogether, List<IndexSignature> indexes, Parts<ConstraintSignature> constraints) {

	static final String TABLE = "db_table";

	static final String TABLESPACE = "db_tablespace";

	static final String PK_COLUMN = "pk_column";

	static final String LABEL = "label";

	static final String APPLIED = "__unique_together_applied";

	private static final String UNIQUE_TOGETHER = "unique_together";

	private static final String INDEX_TOGETHER = "index_together";

	private static final String INDEXES = "indexes";

	private static final String CONSTRAINTS = "constraints";

	static final ModelMeta NONE = new ModelMeta(Map.of(APPLIED, true), List.of(), List.of(), List.of(),
			Parts.none("constraint"));

	ModelMeta {
		Map<String, @Nullable Object> set = new TreeMap<>(properties);
		set.values().removeIf(Objects::isNull);
		properties = Collections.unmodifiableMap(set);
		uniqueTogether = sorted(uniqueTogether);
		indexTogether = sorted(indexTogether);
		indexes = indexes.stream().distinct().sorted(Comparator.comparing(IndexSignature::toString)).toList();
	}

	private static List<List<String>> sorted(List<List<String>> groups) {
		return groups.stream().map(List::copyOf).distinct().sorted(Comparator.comparing(Json::write)).toList();
	}

	static ModelMeta read(SignatureNode node) {
		Parts<ConstraintSignature> constraints = NONE.constraints;
		for (SignatureNode element : node.objects(CONSTRAINTS)) {
			ConstraintSignature constraint = ConstraintSignature.read(element);
			constraints = constraints.with(constraint.getName(), constraint);
		}
		return new ModelMeta(node.except(UNIQUE_TOGETHER, INDEX_TOGETHER, INDEXES, CONSTRAINTS).entries(),
				node.groups(UNIQUE_TOGETHER), node.groups(INDEX_TOGETHER),
				node.objects(INDEXES).stream().map(IndexSignature::read).toList(), constraints)
			.with(TABLE, node.textOrNull(TABLE))
			.with(TABLESPACE, node.textOrNull(TABLESPACE))
			.with(PK_COLUMN, node.textOrNull(PK_COLUMN))
			.with(LABEL, node.textOrNull(LABEL))
			.with(APPLIED, node.flag(APPLIED));
	}

	Map<String, @Nullable Object> write(int version) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		Stream.of(TABLE, TABLESPACE, PK_COLUMN).forEach((name) -> json.put(name, text(name)));
		json.put(UNIQUE_TOGETHER, this.uniqueTogether);
		json.put(INDEX_TOGETHER, this.indexTogether);
		json.putAll(this.properties);
		json.put(INDEXES, this.indexes.stream().map((index) -> index.serialize(version)).toList());
		if (version != Signature.FLAT_VERSION) {
			json.put(CONSTRAINTS, this.constraints.all().stream().map(Signature::serialize).toList());
		}
		return Collections.unmodifiableMap(json);
	}

	@Nullable String text(String name) {
		return (String) this.properties.get(name);
	}

	boolean isApplied() {
		return Boolean.TRUE.equals(this.properties.get(APPLIED));
	}

	ModelMeta with(String name, @Nullable Object value) {
		return new ModelMeta(JsonValues.with(this.properties, name, value), this.uniqueTogether, this.indexTogether,
				this.indexes, this.constraints);
	}

	ModelMeta withGroups(List<List<String>> unique, List<List<String>> indexed) {
		return new ModelMeta(this.properties, unique, indexed, this.indexes, this.constraints);
	}

	ModelMeta withIndexes(List<IndexSignature> indexes) {
		return new ModelMeta(this.properties, this.uniqueTogether, this.indexTogether, indexes, this.constraints);
	}

	ModelMeta withConstraints(Parts<ConstraintSignature> constraints) {
		return new ModelMeta(this.properties, this.uniqueTogether, this.indexTogether, this.indexes, constraints);
	}

	List<String> diff(ModelMeta older) {
		Map<String, Boolean> same = new LinkedHashMap<>();
		same.put(CONSTRAINTS, this.constraints.equals(older.constraints));
		same.put(INDEXES, this.indexes.equals(older.indexes));
		same.put(INDEX_TOGETHER, this.indexTogether.equals(older.indexTogether));
		same.put(UNIQUE_TOGETHER, this.uniqueTogether.equals(older.uniqueTogether)
				&& (this.uniqueTogether.isEmpty() || older.isApplied()));
		Stream.of(TABLE, PK_COLUMN).forEach((name) -> same.put(name, Objects.equals(text(name), older.text(name))));
		same.values().removeIf(Boolean::booleanValue);
		return List.copyOf(same.keySet());
	}

}
