package io.github.jpadatasets.signature;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import org.jspecify.annotations.Nullable;

/**
 * The models whose labels start alike, and the migrations behind their tables.
 */
public final class AppSignature extends Signature {

	private static final String LEGACY_LABEL = "legacy_app_label";

	private static final String UPGRADE_METHOD = "upgrade_method";

	private static final String APPLIED_MIGRATIONS = "applied_migrations";

	private static final Pattern NUMBER = Pattern.compile("\\d+");

	private final String label;

	private final String legacyLabel;

	private final @Nullable UpgradeMethod upgradeMethod;

	private final List<String> appliedMigrations;

	private final Parts<ModelSignature> models;

	private AppSignature(String label, String legacyLabel, @Nullable UpgradeMethod upgradeMethod,
			List<String> appliedMigrations, Parts<ModelSignature> models) {
		this.label = Objects.requireNonNull(label, "'label' must not be null");
		this.legacyLabel = Objects.requireNonNull(legacyLabel, "'legacyLabel' must not be null");
		this.upgradeMethod = upgradeMethod;
		this.appliedMigrations = appliedMigrations;
		this.models = models;
	}

	/**
	 * Describe an app that has no models yet.
	 * @param label the part of its models' labels before the dot
	 * @return the signature
	 */
	public static AppSignature of(String label) {
		return new AppSignature(label, label, null, List.of(), Parts.none("model"));
	}

	/**
	 * Read what {@link #serialize(int)} returned.
	 * @param label the app's label
	 * @param json the serialized app
	 * @param version the version of the format
	 * @return the signature
	 * @throws DatasetException if the entries are not an app in that version
	 */
	public static AppSignature deserialize(String label, Map<String, ?> json, int version) {
		return read(label, SignatureNode.root(json, version), version);
	}

	static AppSignature read(String label, SignatureNode node, int version) {
		AppSignature app = of(label);
		SignatureNode models = node;
		if (version != FLAT_VERSION) {
			app = app.withLegacyLabel(Objects.requireNonNullElse(node.textOrNull(LEGACY_LABEL), label))
				.withUpgradeMethod(readUpgradeMethod(node))
				.withAppliedMigrations(node.texts(APPLIED_MIGRATIONS));
			models = node.object("models");
		}
		for (String model : models.entries().keySet()) {
			app = app.withModel(ModelSignature.read(model, models.object(model), version));
		}
		return app;
	}

	private static @Nullable UpgradeMethod readUpgradeMethod(SignatureNode node) {
		String text = node.textOrNull(UPGRADE_METHOD);
		if (text == null) {
			return null;
		}
		return Arrays.stream(UpgradeMethod.values())
			.filter((method) -> method.toJson().equals(text))
			.findFirst()
			.orElseThrow(() -> node.expected(UPGRADE_METHOD, "\"migrations\", \"evolutions\" or null", text));
	}

	@Override
	void write(Map<String, @Nullable Object> json, int version) {
		Map<String, ?> models = JsonValues.mapValues(this.models.byName(), (model) -> model.serialize(version));
		if (version == FLAT_VERSION) {
			json.putAll(models);
		}
		else {
			json.putAll(properties());
			json.put("models", models);
		}
	}

	private Map<String, @Nullable Object> properties() {
		Map<String, @Nullable Object> properties = new LinkedHashMap<>();
		properties.put(LEGACY_LABEL, this.legacyLabel);
		properties.put(UPGRADE_METHOD, (this.upgradeMethod != null) ? this.upgradeMethod.toJson() : null);
		properties.put(APPLIED_MIGRATIONS, this.appliedMigrations);
		return properties;
	}

	/**
	 * Return a copy with a model, in place of any of the same name.
	 * @param model the model
	 * @return the copy
	 */
	public AppSignature withModel(ModelSignature model) {
		return with(this.models.with(model.getName(), model));
	}

	/**
	 * Return a copy without a model.
	 * @param model the entity's name
	 * @return the copy
	 * @throws MissingSignatureException if there is no such model
	 */
	public AppSignature withoutModel(String model) {
		return with(this.models.without(model, "app " + this.label));
	}

	/**
	 * Return a copy without any model.
	 * @return the copy
	 */
	public AppSignature withoutModels() {
		return with(Parts.none("model"));
	}

	private AppSignature with(Parts<ModelSignature> models) {
		return new AppSignature(this.label, this.legacyLabel, this.upgradeMethod, this.appliedMigrations, models);
	}

	/**
	 * Return a copy that is also found under an earlier label.
	 * @param legacyLabel the earlier label
	 * @return the copy
	 */
	public AppSignature withLegacyLabel(String legacyLabel) {
		return new AppSignature(this.label, legacyLabel, this.upgradeMethod, this.appliedMigrations, this.models);
	}

	/**
	 * Return a copy with another upgrade method.
	 * @param upgradeMethod the method, or {@code null} for none
	 * @return the copy
	 */
	public AppSignature withUpgradeMethod(@Nullable UpgradeMethod upgradeMethod) {
		return new AppSignature(this.label, this.legacyLabel, upgradeMethod, this.appliedMigrations, this.models);
	}

	/**
	 * Return a copy with other applied migrations.
	 * @param migrations their names, in any order
	 * @return the copy
	 */
	public AppSignature withAppliedMigrations(Collection<String> migrations) {
		Map<String, String> sorted = new TreeMap<>();
		migrations.forEach((migration) -> sorted.put(padNumbers(migration) + " " + migration, migration));
		return new AppSignature(this.label, this.legacyLabel, this.upgradeMethod, List.copyOf(sorted.values()),
				this.models);
	}

	private static String padNumbers(String name) {
		return NUMBER.matcher(name)
			.replaceAll((number) -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
	}

	/**
	 * Return the label.
	 * @return the part of the models' labels before the dot
	 */
	public String getLabel() {
		return this.label;
	}

	/**
	 * Return the label that the app had earlier.
	 * @return the legacy label, which is the label itself unless set
	 */
	public String getLegacyLabel() {
		return this.legacyLabel;
	}

	/**
	 * Return how the schema is kept up to date.
	 * @return the method, or {@code null} if none is known
	 */
	public @Nullable UpgradeMethod getUpgradeMethod() {
		return this.upgradeMethod;
	}

	/**
	 * Return the applied migrations.
	 * @return their names, sorted so that {@code V2} comes before {@code V10}
	 */
	public List<String> getAppliedMigrations() {
		return this.appliedMigrations;
	}

	/**
	 * Return whether the app is empty.
	 * @return {@code true} if it has no models
	 */
	public boolean isEmpty() {
		return this.models.byName().isEmpty();
	}

	/**
	 * Return the models.
	 * @return the models, sorted by name
	 */
	public List<ModelSignature> getModels() {
		return this.models.all();
	}

	/**
	 * Look up a model.
	 * @param model the entity's name
	 * @return the model, if there is one
	 */
	public Optional<ModelSignature> findModel(String model) {
		return this.models.find(model);
	}

	/**
	 * Return a model that has to exist.
	 * @param model the entity's name
	 * @return the model
	 * @throws MissingSignatureException if there is no such model
	 */
	public ModelSignature getModel(String model) {
		return this.models.require(model, "app " + this.label);
	}

	/**
	 * Compare with an older signature of the app.
	 * @param older the older signature
	 * @return what changed since
	 */
	public AppDiff diff(AppSignature older) {
		Map<String, AppDiff.Change> meta = new TreeMap<>();
		Map<String, @Nullable Object> before = older.properties();
		properties().forEach((name, value) -> meta.put(name, new AppDiff.Change(before.get(name), value)));
		meta.put("app_id", new AppDiff.Change(older.label, this.label));
		meta.values().removeIf((change) -> Objects.equals(change.oldValue(), change.newValue()));
		return new AppDiff(this.models.changesSince(older.models, ModelSignature::diff, ModelDiff::isEmpty),
				this.models.namesNotIn(older.models), older.models.namesNotIn(this.models), meta);
	}

	List<String> modelNames() {
		return this.models.names();
	}

	/** What is left of the app in a version of the format. */
	AppSignature asIn(int version) {
		return (version == LATEST_VERSION) ? this : deserialize(this.label, serialize(version), version);
	}

	@Override
	List<?> identity() {
		return List.of(this.label, properties(), this.models);
	}

	@Override
	public String toString() {
		return this.label + " " + super.toString();
	}

}
