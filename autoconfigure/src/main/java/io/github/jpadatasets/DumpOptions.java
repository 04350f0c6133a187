package io.github.jpadatasets;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * How to dump. Immutable: each method returns a changed copy of {@link #defaults()}.
 */
public final class DumpOptions {

	private static final DumpOptions DEFAULTS = new DumpOptions(Settings.NONE);

	private final Settings settings;

	private DumpOptions(Settings settings) {
		this.settings = settings;
	}

	/**
	 * Return the options of a plain dump.
	 * @return the defaults
	 */
	public static DumpOptions defaults() {
		return DEFAULTS;
	}

	/**
	 * Write {@code delete_missing} for apps and labels that are dumped by name, and for
	 * specs that are passed in. A declared dataset says itself what it deletes.
	 * @return the changed copy
	 */
	public DumpOptions deleteMissing() {
		return with("deleteMissing", true);
	}

	/**
	 * Add a {@linkplain DatasetSpec#filter(String, Object) filter} entry for apps and
	 * labels that are dumped by name, and for specs that are passed in. A declared
	 * dataset says itself what it selects.
	 * @param key a path and lookup that fits each of those models
	 * @param value a value as in a spec. Text is read as on the command line: it is
	 * converted to the field's type, and split at commas for {@code in} and {@code range}
	 * @return the changed copy
	 */
	public DumpOptions filter(String key, @Nullable Object value) {
		Object copy = DatasetSpec.ofAll().filter(key, value).getFilter().get(key);
		return new DumpOptions(this.settings.withEntry("filter", key, copy));
	}

	/**
	 * {@linkplain DatasetSpec#limit(long) Limit} the models that
	 * {@link #filter(String, Object)} applies to. Followed and owned rows do not count.
	 * @param rows the most rows of each model, at least 1
	 * @return the changed copy
	 */
	public DumpOptions limit(long rows) {
		Assert.isTrue(rows > 0, "A limit must be at least 1");
		return with("limit", rows);
	}

	/**
	 * Put the signature of the dumped models in the dump, so that a load can tell whether
	 * the schema has drifted since.
	 * @return the changed copy
	 */
	public DumpOptions signature() {
		return with("signature", true);
	}

	/**
	 * Dump these entities instead of the rows that the filters select. The specs are
	 * written as they are, so a load with {@code delete_missing} removes the rows that
	 * are left out.
	 * @param entities stored entities, each covered by a spec; their values are read from
	 * the database
	 * @return the changed copy
	 */
	public DumpOptions entities(Collection<?> entities) {
		return with("entities", List.copyOf(entities));
	}

	/**
	 * Pass a model's objects through a function before they are written.
	 * @param model the entity class; its subclasses are covered too
	 * @param mapper returns the object to write, never {@code null}
	 * @return the changed copy
	 */
	public DumpOptions mapper(Class<?> model, UnaryOperator<DumpedObject> mapper) {
		return with("mappers", Mappers.add(getMappers(), model, mapper));
	}

	/**
	 * {@linkplain DatasetSpec#follow() Follow} the references of every spec's rows.
	 * @return the changed copy
	 */
	public DumpOptions follow() {
		return with("follow", true);
	}

	/**
	 * {@linkplain #follow() Follow}, and also walk down these inverse associations from
	 * every row that is reached.
	 * @param associations each a label and a field, such as
	 * {@code shop.customer.invoices}
	 * @return the changed copy
	 */
	public DumpOptions include(String... associations) {
		return new DumpOptions(this.settings.withElements("include", List.of(associations)));
	}

	/**
	 * Add the rows that every spec's rows {@linkplain DatasetSpec#owned() own}.
	 * @return the changed copy
	 */
	public DumpOptions owned() {
		return with("owned", true);
	}

	/**
	 * Add {@linkplain #owned() owned} rows, and count these optional associations as
	 * ownership too.
	 * @param associations each a label and a field, such as {@code shop.note.customer}
	 * @return the changed copy
	 */
	public DumpOptions ownedVia(String... associations) {
		return new DumpOptions(this.settings.withElements("ownedVia", List.of(associations)));
	}

	/**
	 * Make a load {@linkplain DatasetSpec#saveAsNew() copy} the selected and owned rows.
	 * Followed rows keep their ids. This rules out {@link #deleteMissing()}.
	 * @return the changed copy
	 */
	public DumpOptions saveAsNew() {
		return with("saveAsNew", true);
	}

	/**
	 * Give a field one value in all dumped objects of a model, after masking and mappers.
	 * A copy needs this for a unique value.
	 * @param field a label and a field, such as {@code tenancy.tenant.slug}; further dots
	 * lead into embeddables
	 * @param value the value as a dump writes it, or as text
	 * @return the changed copy
	 */
	public DumpOptions set(String field, @Nullable Object value) {
		return new DumpOptions(this.settings.withEntry("set", field, value));
	}

	/**
	 * Follow no reference into models whose rows the target has already, and look for no
	 * owned rows there.
	 * @param labels the models; their subclasses are covered too. A label with a field
	 * says that this association does not mean ownership
	 * @return the changed copy
	 */
	public DumpOptions stopAt(String... labels) {
		return new DumpOptions(this.settings.withElements("stopAt", List.of(labels)));
	}

	/**
	 * Set {@link DatasetSpec#matchBy(String...) match_by} in the specs of a model, those
	 * of followed rows too. The fields of one model form its natural key, and replace one
	 * that its specs declare.
	 * @param fields each a label and a field, such as {@code shop.genre.name}
	 * @return the changed copy
	 */
	public DumpOptions matchBy(String... fields) {
		return new DumpOptions(this.settings.withElements("matchBy", List.of(fields)));
	}

	/**
	 * Match each model of the dump by the natural key that {@code datasets.natural-keys}
	 * or else Hibernate's {@code @NaturalId} declares, unless it is copied or has a
	 * {@link #matchBy(String...) match_by} already.
	 * @return the changed copy
	 */
	public DumpOptions matchNatural() {
		return with("matchNatural", true);
	}

	/**
	 * Write YAML in the shape of a fixture, with each model's rows under its label, in
	 * place of JSON.
	 * @return the changed copy
	 */
	public DumpOptions asYaml() {
		return with("asYaml", true);
	}

	/**
	 * Make the specs of followed rows {@linkplain DatasetSpec#insertOnly() insert-only},
	 * so that a load leaves the target's own such rows as they are.
	 * @return the changed copy
	 */
	public DumpOptions keepFollowed() {
		return with("keepFollowed", true);
	}

	/**
	 * Leave models out, whichever spec or dataset names them. No reference is followed
	 * into them.
	 * @param names labels of models, whose subclasses are left out too, or apps
	 * @return the changed copy
	 */
	public DumpOptions exclude(String... names) {
		return new DumpOptions(this.settings.withElements("exclude", List.of(names)));
	}

	/**
	 * Apply the application's masking rules.
	 * @return the changed copy
	 */
	public DumpOptions mask() {
		return with("mask", true);
	}

	/**
	 * {@linkplain #mask() Mask} for a caller who must not learn the originals. Each field
	 * needs a rule, as under {@code datasets.masking.strict}. And a dataset is refused if
	 * its arguments are compared with a masked field, since the dump would tell whether a
	 * guess is right.
	 * @return the changed copy
	 */
	public DumpOptions maskStrictly() {
		return mask().with("maskStrictly", true);
	}

	/**
	 * Mask, and use the {@linkplain DatasetService#suggestMasking() suggested rule}
	 * wherever none is declared. Fields in which nothing is found go out as they are, and
	 * {@link DumpReport#review()} lists them. No suggestion satisfies strict mode.
	 * @return the changed copy
	 */
	public DumpOptions maskSuggested() {
		return mask().with("maskSuggested", true);
	}

	/**
	 * Do not mask, even under {@code datasets.masking.always}. This is for a backup that
	 * has to bring the real values back. Of this and {@link #mask()}, the later call
	 * holds.
	 * @return the changed copy
	 */
	public DumpOptions unmasked() {
		return with("mask", false);
	}

	/**
	 * Read from the application's own database, although
	 * {@code datasets.dump.data-source} names a replica, which may lag behind.
	 * @return the changed copy
	 */
	public DumpOptions fromPrimary() {
		return with("fromPrimary", true);
	}

	/**
	 * Return whether a replica is left aside.
	 * @return whether the application's own database is read
	 */
	public boolean isFromPrimary() {
		return this.settings.has("fromPrimary");
	}

	/**
	 * Watch the dump.
	 * @param listener the listener
	 * @return the changed copy
	 */
	public DumpOptions progressListener(ProgressListener listener) {
		return with("progressListener", listener);
	}

	/**
	 * End the dump, and its running statement, once a condition holds.
	 * @param cancelled asked several times a second, also from another thread
	 * @return the changed copy
	 */
	public DumpOptions cancelWhen(BooleanSupplier cancelled) {
		return with("cancelled", cancelled);
	}

	/**
	 * Dump from this persistence unit. Where there are several,
	 * {@link DatasetSpec#ofAll()} needs it, and so may entities that several units map;
	 * other specs find their unit themselves.
	 * @param name the name of the unit, or of its factory's bean
	 * @return the changed copy
	 */
	public DumpOptions unit(String name) {
		return with("unit", name);
	}

	private DumpOptions with(String name, Object value) {
		return new DumpOptions(this.settings.with(name, value));
	}

	/**
	 * Return whether {@code delete_missing} is added.
	 * @return {@code true} after {@link #deleteMissing()}
	 */
	public boolean isDeleteMissing() {
		return this.settings.has("deleteMissing");
	}

	/**
	 * Return the filter entries that are added.
	 * @return the entries, in the order given
	 */
	public Map<String, @Nullable Object> getFilter() {
		return this.settings.entries("filter");
	}

	/**
	 * Return the most rows that are selected of each named model.
	 * @return the limit, or {@code null} if there is none
	 */
	public @Nullable Long getLimit() {
		return this.settings.get("limit");
	}

	/**
	 * Return whether the dump is signed.
	 * @return {@code true} after {@link #signature()}
	 */
	public boolean isSignature() {
		return this.settings.has("signature");
	}

	/**
	 * Return the entities to dump.
	 * @return the entities, or {@code null} where the filters decide
	 */
	public @Nullable List<Object> getEntities() {
		return this.settings.get("entities");
	}

	/**
	 * Return the mappers.
	 * @return the functions by entity class
	 */
	public Map<Class<?>, UnaryOperator<DumpedObject>> getMappers() {
		return this.settings.entries("mappers");
	}

	/**
	 * Return whether the references of every spec's rows are followed.
	 * @return {@code true} after {@link #follow()} or {@link #include(String...)}
	 */
	public boolean isFollow() {
		return this.settings.has("follow") || this.settings.has("include");
	}

	/**
	 * Return the inverse associations that are walked down.
	 * @return each as label and field
	 */
	public List<String> getInclude() {
		return this.settings.elements("include");
	}

	/**
	 * Return whether owned rows are added.
	 * @return {@code true} after {@link #owned()} or {@link #ownedVia(String...)}
	 */
	public boolean isOwned() {
		return this.settings.has("owned") || this.settings.has("ownedVia");
	}

	/**
	 * Return the optional associations that count as ownership.
	 * @return each as label and field
	 */
	public List<String> getOwnedVia() {
		return this.settings.elements("ownedVia");
	}

	/**
	 * Return whether a load copies the selected and owned rows.
	 * @return {@code true} after {@link #saveAsNew()}
	 */
	public boolean isSaveAsNew() {
		return this.settings.has("saveAsNew");
	}

	/**
	 * Return the values that replace the stored ones.
	 * @return the value for each label and field
	 */
	public Map<String, @Nullable Object> getSetValues() {
		return this.settings.entries("set");
	}

	/**
	 * Return the models into which no reference is followed.
	 * @return their labels
	 */
	public List<String> getStopAt() {
		return this.settings.elements("stopAt");
	}

	/**
	 * Return the fields of natural keys.
	 * @return each as label and field
	 */
	public List<String> getMatchBy() {
		return this.settings.elements("matchBy");
	}

	/**
	 * Return whether models are matched by their declared natural keys.
	 * @return {@code true} after {@link #matchNatural()}
	 */
	public boolean isMatchNatural() {
		return this.settings.has("matchNatural");
	}

	/**
	 * Return whether the dump is written as YAML.
	 * @return {@code true} after {@link #asYaml()}
	 */
	public boolean isAsYaml() {
		return this.settings.has("asYaml");
	}

	/**
	 * Return whether followed rows are insert-only.
	 * @return {@code true} after {@link #keepFollowed()}
	 */
	public boolean isKeepFollowed() {
		return this.settings.has("keepFollowed");
	}

	/**
	 * Return what is left out.
	 * @return labels and apps
	 */
	public List<String> getExclude() {
		return this.settings.elements("exclude");
	}

	/**
	 * Return whether masking is asked for.
	 * @return {@code true} after {@link #mask()}
	 */
	public boolean isMask() {
		return Boolean.TRUE.equals(this.settings.get("mask"));
	}

	/**
	 * Return whether strict masking is asked for.
	 * @return {@code true} after {@link #maskStrictly()}, unless {@link #unmasked()}
	 * followed
	 */
	public boolean isMaskStrictly() {
		return isMask() && this.settings.has("maskStrictly");
	}

	/**
	 * Return whether suggested masking rules are asked for.
	 * @return {@code true} after {@link #maskSuggested()}, unless {@link #unmasked()}
	 * followed
	 */
	public boolean isMaskSuggested() {
		return isMask() && this.settings.has("maskSuggested");
	}

	/**
	 * Return whether masking is ruled out.
	 * @return {@code true} after {@link #unmasked()}
	 */
	public boolean isUnmasked() {
		return Boolean.FALSE.equals(this.settings.get("mask"));
	}

	/**
	 * Return the progress listener.
	 * @return the listener, or {@code null}
	 */
	public @Nullable ProgressListener getProgressListener() {
		return this.settings.get("progressListener");
	}

	/**
	 * Return the condition that ends the dump.
	 * @return the condition, or {@code null}
	 */
	public @Nullable BooleanSupplier getCancelWhen() {
		return this.settings.get("cancelled");
	}

	/**
	 * Return the persistence unit.
	 * @return its name, or {@code null} where the models decide
	 */
	public @Nullable String getUnit() {
		return this.settings.get("unit");
	}

}
