package io.github.jpadatasets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

import io.github.jpadatasets.MaskingRule.Kind;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.ObjectUtils;

/**
 * Says which rows of a model are dumped, and how they are loaded. An immutable value:
 * each method returns a changed copy. <pre>
 * &#64;Bean
 * DatasetSpec districtSpec() {
 *     return DatasetSpec.of(District.class).dataset("districts")
 *         .filter("pk__in", DatasetSpec.ARGUMENTS).deleteMissing();
 * }
 * </pre>
 * <p>
 * Spec beans that name the same dataset form it, in {@code @Order} and then declaration
 * order. A spec bean that names none is a dataset under its bean name. A spec covers the
 * entity's subclasses too.
 */
public final class DatasetSpec {

	/**
	 * A filter value that stands for the comma-separated text after the colon in
	 * {@code districts:42,43}, converted to the field's type.
	 */
	public static final Object ARGUMENTS = Placeholder.ARGUMENTS;

	private static final String FILTER = "filter";

	private static final String DELETE_MISSING = "delete_missing";

	private static final String DELETION_MAP = "map";

	private static final String SAVE_AS_NEW = "save_as_new";

	private static final String INSERT_ONLY = "insert_only";

	private static final String LIMIT = "limit";

	private static final String INSERT_ONLY_FIELDS = "insert_only_fields";

	private static final String DEFER_VALUES = "defer_values";

	private static final String IGNORE_MISSING_M2M = "ignore_missing_m2m";

	private static final String INCLUDE_HIDDEN = "include_hidden";

	private static final String ROW_SECURITY = "row_security";

	private static final String REFERENCES = "references";

	private static final String MATCH_BY = "match_by";

	private static final String MATCH_BY_NATURAL_ID = "match_by_natural_id";

	private static final String FOLLOW = "follow";

	private static final String OWNED = "owned";

	private static final String OWNED_VIA = "owned_via";

	private static final String INCLUDE = "include";

	private static final String STOP_AT = "stop_at";

	private static final String DATASET = "dataset";

	private final ModelSelector models;

	private final Settings settings;

	private DatasetSpec(ModelSelector models, Settings settings) {
		this.models = models;
		this.settings = settings;
	}

	/**
	 * Start a spec for each of these entities.
	 * @param models the entity classes, in dump order
	 * @return a spec that selects all their rows
	 */
	public static DatasetSpec of(Class<?>... models) {
		Assert.notEmpty(models, "A spec needs at least one entity class");
		return selecting(new Selector(ModelSelector.Kind.CLASSES, List.of(models), ""));
	}

	/**
	 * Start a spec for each concrete entity below a class.
	 * @param base an entity or mapped superclass, itself left out
	 * @return a spec that selects all their rows
	 */
	public static DatasetSpec ofDerived(Class<?> base) {
		return selecting(new Selector(ModelSelector.Kind.DERIVED, List.of(base), ""));
	}

	/**
	 * Start a spec for each model of an app, parents before children.
	 * @param app the part of their labels before the dot
	 * @return a spec that selects all their rows
	 */
	public static DatasetSpec ofApp(String app) {
		return selecting(new Selector(ModelSelector.Kind.APP, List.of(), app));
	}

	/**
	 * Start a spec for the model with a label.
	 * @param label the label, in any letter case
	 * @return a spec that selects all its rows
	 */
	public static DatasetSpec ofLabel(String label) {
		return selecting(named(label));
	}

	/**
	 * Start a spec for a table without an entity, which the property
	 * {@code datasets.tables} must list. The label of {@code consent} is
	 * {@code table.consent}, and that of {@code audit.log} is {@code table.audit_log}.
	 * @param name the table's name without quotes, after its schema and a dot unless that
	 * is the default one
	 * @return a spec that selects all its rows
	 */
	public static DatasetSpec ofTable(String name) {
		Assert.hasText(name, "A table needs a name");
		return ofLabel("table." + name.replaceAll("[.\\s:,]", "_").toLowerCase(Locale.ROOT));
	}

	/**
	 * Start a spec for every model that is not on a view or subselect, parents before
	 * children, {@linkplain #includeHidden() hidden rows included}.
	 * @return a spec that selects all rows
	 */
	public static DatasetSpec ofAll() {
		return selecting(new Selector(ModelSelector.Kind.ALL, List.of(), "")).includeHidden();
	}

	/**
	 * Read specs as a dump holds them.
	 * @param json a dump's {@code specs} array
	 * @return the specs
	 * @throws DatasetException if the text is not such an array
	 */
	public static List<DatasetSpec> fromJson(String json) {
		return SpecParser.parse(json);
	}

	private static DatasetSpec selecting(ModelSelector models) {
		return new DatasetSpec(models, Settings.NONE);
	}

	private static ModelSelector named(String label) {
		return new Selector(ModelSelector.Kind.LABEL, List.of(), label);
	}

	private static ModelSelector entity(Class<?> type) {
		return new Selector(ModelSelector.Kind.CLASSES, List.of(type), "");
	}

	/**
	 * Make this spec bean part of a dataset.
	 * @param name the dataset's name
	 * @return the changed copy
	 */
	public DatasetSpec dataset(String name) {
		return with(DATASET, Dataset.checkName(name));
	}

	/**
	 * Narrow the rows that are dumped, and among which missing ones are deleted. Entries
	 * are joined by AND; a key that is given again replaces its earlier value.
	 * @param key a path and lookup as in Django, such as {@code parent__district__in}
	 * @param value a value, an entity, a collection or array of them, or
	 * {@link #ARGUMENTS}
	 * @return the changed copy
	 */
	public DatasetSpec filter(String key, @Nullable Object value) {
		Object copy = value;
		if (value instanceof Collection<?> values) {
			copy = Collections.unmodifiableList(new ArrayList<>(values));
		}
		else if (value != null && value.getClass().isArray() && !(value instanceof byte[])) {
			copy = Collections.unmodifiableList(Arrays.asList(ObjectUtils.toObjectArray(value).clone()));
		}
		return new DatasetSpec(this.models, this.settings.withEntry(FILTER, key, copy));
	}

	/**
	 * Dump only the rows with the highest ids among those that match the filter. The dump
	 * holds a filter on the ids in place of the limit. A spec with a limit cannot
	 * {@linkplain #deleteMissing() delete}.
	 * @param rows the most rows of each model, at least 1
	 * @return the changed copy
	 */
	public DatasetSpec limit(long rows) {
		Assert.isTrue(rows > 0, "A limit must be at least 1");
		return with(LIMIT, rows);
	}

	/**
	 * Delete the rows that match the filter and are not in the dump.
	 * @return the changed copy
	 */
	public DatasetSpec deleteMissing() {
		return with(DELETE_MISSING, true);
	}

	/**
	 * Delete missing rows after the ids of a filter entry have become the ids of their
	 * copies, so that a copy leaves the original's rows alone. An id without a copy fails
	 * the load.
	 * @param filterKey the filter entry
	 * @param model the {@linkplain #saveAsNew() copied} entity whose ids the entry holds
	 * @return the changed copy
	 */
	public DatasetSpec deleteMissingMapped(String filterKey, Class<?> model) {
		return new DatasetSpec(this.models, deleteMissing().settings.withEntry(DELETION_MAP, filterKey, entity(model)));
	}

	/**
	 * As {@link #deleteMissingMapped(String, Class)}, naming the model by label.
	 * @param filterKey the filter entry
	 * @param label the copied model whose ids the entry holds
	 * @return the changed copy
	 */
	public DatasetSpec deleteMissingMapped(String filterKey, String label) {
		return new DatasetSpec(this.models, deleteMissing().settings.withEntry(DELETION_MAP, filterKey, named(label)));
	}

	/**
	 * Insert the rows under new ids, given out in dump order. Every reference in the dump
	 * follows.
	 * @return the changed copy
	 */
	public DatasetSpec saveAsNew() {
		return with(SAVE_AS_NEW, true);
	}

	/**
	 * Insert the rows that are missing, and leave stored ones as they are, collections
	 * included. The load warns where a row that is kept by its id differs from the dump.
	 * That holds for the whole model, unless another spec selects its rows without it.
	 * Then it holds for the objects that match this spec's filter, which may only compare
	 * the model's own fields.
	 * @return the changed copy
	 */
	public DatasetSpec insertOnly() {
		return with(INSERT_ONLY, true);
	}

	/**
	 * Give these fields their dumped values in new rows only: a stored row keeps its own.
	 * That holds for all objects of the model, whatever the filter.
	 * @param fields values, embeddables, associations or collections with a table of
	 * their own; {@code __} leads into an embeddable
	 * @return the changed copy
	 */
	public DatasetSpec insertOnly(String... fields) {
		return new DatasetSpec(this.models, this.settings.withElements(INSERT_ONLY_FIELDS, List.of(fields)));
	}

	/**
	 * Write unique values last, after the deletions. Needed only where the database does
	 * not describe the rule by columns, as with an index on {@code lower(slug)}.
	 * @param fields the fields
	 * @return the changed copy
	 */
	public DatasetSpec deferValues(String... fields) {
		return new DatasetSpec(this.models, this.settings.withElements(DEFER_VALUES, List.of(fields)));
	}

	/**
	 * Skip join rows whose other end does not exist once the load is done.
	 * @param fields the collections of entities
	 * @return the changed copy
	 */
	public DatasetSpec ignoreMissingM2m(String... fields) {
		return new DatasetSpec(this.models, this.settings.withElements(IGNORE_MISSING_M2M, List.of(fields)));
	}

	/**
	 * Also cover the rows that {@code @SoftDelete} or {@code @SQLRestriction} hide. They
	 * stay soft-deleted where they are loaded, and missing ones are removed rather than
	 * soft-deleted.
	 * @return the changed copy
	 */
	public DatasetSpec includeHidden() {
		return with(INCLUDE_HIDDEN, true);
	}

	/**
	 * Record that row-level security limited what the dump's role saw of some tables. A
	 * load by a role that no policy limits there refuses to delete by this spec. A dump
	 * records this by itself, and disregards what its specs say.
	 * @param tables the names of the tables, in lower case and without schema
	 * @return the changed copy
	 */
	public DatasetSpec rowSecurity(String... tables) {
		return new DatasetSpec(this.models, this.settings.withElements(ROW_SECURITY, List.of(tables)));
	}

	/**
	 * Declare that a plain field holds ids of an entity, so that it follows when they
	 * change. That holds for the whole model, unless the specs that select its rows
	 * differ in it. Then it holds for the objects that match this spec's filter, which
	 * may only compare the model's own fields.
	 * <p>
	 * The ids may be the elements of an array, or members of a JSON value:
	 * {@code payload__linkPageId} names a key, and {@code *} each element or key, as in
	 * {@code blocks__*__page}.
	 * @param field the field, and perhaps a path into its value
	 * @param model the entity
	 * @return the changed copy
	 */
	public DatasetSpec reference(String field, Class<?> model) {
		return new DatasetSpec(this.models, this.settings.withEntry(REFERENCES, field, entity(model)));
	}

	/**
	 * As {@link #reference(String, Class)}, naming the model by label.
	 * @param field the field
	 * @param label the model
	 * @return the changed copy
	 */
	public DatasetSpec reference(String field, String label) {
		return new DatasetSpec(this.models, this.settings.withEntry(REFERENCES, field, named(label)));
	}

	/**
	 * Match objects with stored rows by these fields instead of by id. A matched row
	 * keeps the target's id, an unmatched one gets a new id, and every reference in the
	 * dump follows.
	 * @param fields the fields that together identify a row; they replace those given
	 * before
	 * @return the changed copy
	 */
	public DatasetSpec matchBy(String... fields) {
		Assert.notEmpty(fields, "A natural key needs at least one field");
		return new DatasetSpec(this.models,
				this.settings.without(MATCH_BY_NATURAL_ID).without(MATCH_BY).withElements(MATCH_BY, List.of(fields)));
	}

	/**
	 * As {@link #matchBy(String...)}, with the fields of Hibernate's {@code @NaturalId}.
	 * @return the changed copy
	 */
	public DatasetSpec matchByNaturalId() {
		return new DatasetSpec(this.models, this.settings.without(MATCH_BY).with(MATCH_BY_NATURAL_ID, true));
	}

	/**
	 * Also dump every row that this spec's rows refer to, and so on from those, so that
	 * the dump loads into an empty schema. They stand under specs of their own, which
	 * delete nothing.
	 * @return the changed copy
	 */
	public DatasetSpec follow() {
		return with(FOLLOW, true);
	}

	/**
	 * {@linkplain #follow() Follow}, and also walk down these inverse associations from
	 * every row that is reached.
	 * @param associations each a field of this spec's model, such as {@code invoices}, or
	 * of any model, such as {@code shop.invoice.lines}
	 * @return the changed copy
	 */
	public DatasetSpec include(String... associations) {
		return new DatasetSpec(this.models, this.settings.withElements(INCLUDE, List.of(associations)));
	}

	/**
	 * Also cover every row that belongs to this spec's rows: it refers to one of them by
	 * a required association, or the mapping or the schema cascades to it, and so on
	 * down. Soft-deleted rows come too. The owned rows stand under specs of their own,
	 * which copy, delete and follow as this one does. A row that is shared with another
	 * owner is an error.
	 * @return the changed copy
	 */
	public DatasetSpec owned() {
		return with(OWNED, true);
	}

	/**
	 * Cover {@linkplain #owned() owned} rows, and count these optional associations as
	 * ownership too.
	 * @param associations each a label and a field, such as {@code shop.note.customer}
	 * @return the changed copy
	 */
	public DatasetSpec ownedVia(String... associations) {
		return new DatasetSpec(this.models, this.settings.withElements(OWNED_VIA, List.of(associations)));
	}

	/**
	 * Keep the dump from {@linkplain #follow() following} references into models whose
	 * rows the target has already, and from looking for {@linkplain #owned() owned} rows
	 * there.
	 * @param models the entity classes; their subclasses are covered too
	 * @return the changed copy
	 */
	public DatasetSpec stopAt(Class<?>... models) {
		return new DatasetSpec(this.models,
				this.settings.withElements(STOP_AT, Arrays.stream(models).map(DatasetSpec::entity).toList()));
	}

	/**
	 * As {@link #stopAt(Class...)}, naming the models by label.
	 * @param labels the models. A label with a field, such as {@code shop.line.product},
	 * says that this association does not mean ownership
	 * @return the changed copy
	 */
	public DatasetSpec stopAt(String... labels) {
		return new DatasetSpec(this.models,
				this.settings.withElements(STOP_AT, Arrays.stream(labels).map(DatasetSpec::named).toList()));
	}

	/**
	 * Apply the same settings to another model.
	 * @param label the model's label
	 * @return the changed copy
	 * @deprecated This served the expansion of specs, which
	 * {@link DatasetRegistry#resolve(String)} offers. To declare a spec by label, use
	 * {@link #ofLabel(String)}.
	 */
	@Deprecated
	public DatasetSpec forLabel(String label) {
		return new DatasetSpec(named(label), this.settings);
	}

	private DatasetSpec with(String name, Object value) {
		return new DatasetSpec(this.models, this.settings.with(name, value));
	}

	/**
	 * Return the models that this spec stands for.
	 * @return how they are chosen
	 */
	public ModelSelector getModels() {
		return this.models;
	}

	/**
	 * Return the dataset that this spec names.
	 * @return its name, or {@code null}
	 */
	public @Nullable String getDataset() {
		return this.settings.get(DATASET);
	}

	/**
	 * Return the filter.
	 * @return its entries, in the order given
	 */
	public Map<String, @Nullable Object> getFilter() {
		return this.settings.entries(FILTER);
	}

	/**
	 * Return the most rows that are dumped of each model.
	 * @return the limit, or {@code null} if there is none
	 */
	public @Nullable Long getLimit() {
		return this.settings.get(LIMIT);
	}

	/**
	 * Return whether missing rows are deleted.
	 * @return {@code true} after either kind of {@code deleteMissing}
	 */
	public boolean isDeleteMissing() {
		return this.settings.has(DELETE_MISSING);
	}

	/**
	 * Return the filter entries whose ids become those of the copies before deleting.
	 * @return the copied model by filter key
	 */
	public Map<String, ModelSelector> getMappedFilterKeys() {
		return this.settings.entries(DELETION_MAP);
	}

	/**
	 * Return whether rows are inserted under new ids.
	 * @return {@code true} after {@link #saveAsNew()}
	 */
	public boolean isSaveAsNew() {
		return this.settings.has(SAVE_AS_NEW);
	}

	/**
	 * Return whether stored rows are left as they are.
	 * @return {@code true} after {@link #insertOnly()}
	 */
	public boolean isInsertOnly() {
		return this.settings.has(INSERT_ONLY);
	}

	/**
	 * Return the fields that only new rows take.
	 * @return the names given to {@link #insertOnly(String...)}
	 */
	public List<String> getInsertOnlyFields() {
		return this.settings.elements(INSERT_ONLY_FIELDS);
	}

	/**
	 * Return the fields that are written last.
	 * @return their names
	 */
	public List<String> getDeferValues() {
		return this.settings.elements(DEFER_VALUES);
	}

	/**
	 * Return the collections whose join rows may be skipped.
	 * @return their names
	 */
	public List<String> getIgnoreMissingM2m() {
		return this.settings.elements(IGNORE_MISSING_M2M);
	}

	/**
	 * Return whether soft-deleted rows are covered.
	 * @return {@code true} after {@link #includeHidden()}
	 */
	public boolean isIncludeHidden() {
		return this.settings.has(INCLUDE_HIDDEN);
	}

	/**
	 * Return the tables of which row-level security may have kept rows out of the dump.
	 * @return their names; empty if the dump's role saw every row
	 */
	public List<String> getRowSecurity() {
		return this.settings.elements(ROW_SECURITY);
	}

	/**
	 * Return the plain fields that are declared as references.
	 * @return the referenced model by field
	 */
	public Map<String, ModelSelector> getReferences() {
		return this.settings.entries(REFERENCES);
	}

	/**
	 * Return the fields by which objects are matched with stored rows.
	 * @return their names; empty where the id or the natural id decides
	 */
	public List<String> getMatchBy() {
		return this.settings.elements(MATCH_BY);
	}

	/**
	 * Return whether objects are matched by their natural id.
	 * @return {@code true} after {@link #matchByNaturalId()}
	 */
	public boolean isMatchByNaturalId() {
		return this.settings.has(MATCH_BY_NATURAL_ID);
	}

	/**
	 * Return whether references are followed.
	 * @return {@code true} after {@link #follow()} or {@link #include(String...)}
	 */
	public boolean isFollow() {
		return this.settings.has(FOLLOW) || this.settings.has(INCLUDE);
	}

	/**
	 * Return whether owned rows are covered.
	 * @return {@code true} after {@link #owned()} or {@link #ownedVia(String...)}
	 */
	public boolean isOwned() {
		return this.settings.has(OWNED) || this.settings.has(OWNED_VIA);
	}

	/**
	 * Return the optional associations that count as ownership.
	 * @return each as label and field
	 */
	public List<String> getOwnedVia() {
		return this.settings.elements(OWNED_VIA);
	}

	/**
	 * Return the inverse associations that are walked down.
	 * @return their names
	 */
	public List<String> getInclude() {
		return this.settings.elements(INCLUDE);
	}

	/**
	 * Return the models into which no reference is followed.
	 * @return one selector a model
	 */
	public List<ModelSelector> getStopAt() {
		return this.settings.elements(STOP_AT);
	}

	boolean takesArguments() {
		return getFilter().containsValue(ARGUMENTS);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof DatasetSpec that && this.models.equals(that.models)
				&& this.settings.equals(that.settings);
	}

	@Override
	public int hashCode() {
		return Objects.hash(this.models, this.settings);
	}

	@Override
	public String toString() {
		return this.models + " " + this.settings;
	}

	private enum Placeholder {

		ARGUMENTS

	}

	private record Selector(Kind kind, List<Class<?>> types, String name) implements ModelSelector {

		@Override
		public String toString() {
			return switch (this.kind) {
				case LABEL -> this.name;
				case APP -> this.name + ".*";
				case ALL -> "*";
				case CLASSES -> this.types.stream().map(Class::getName).collect(Collectors.joining(", "));
				case DERIVED -> "below " + this.types.get(0).getName();
			};
		}

	}

}
