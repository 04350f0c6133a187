package io.github.jpadatasets.internal.masking;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.masking.rules.Exemption;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.suggest.Exposure;
import io.github.jpadatasets.internal.masking.unique.Clashes;
import io.github.jpadatasets.internal.masking.unique.Uniqueness;
import io.github.jpadatasets.internal.masking.values.ColumnMasks;
import io.github.jpadatasets.internal.masking.values.FakeSource;
import io.github.jpadatasets.internal.masking.values.Secret;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.rows.RowTest;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;

/**
 * Applies the rules to one dump. All that can be checked without the rows is checked on
 * creation.
 */
final class RuleMasker implements Masker {

	private final MaskPlan plan;

	private final BoundSchema layout;

	private final Map<ModelPlan, RowMask> masks = new HashMap<>();

	private final Map<ResolvedSpec, Map<String, Object>> specs = new IdentityHashMap<>();

	private final Map<ModelPlan, MaskedIds> idsInValues = new LinkedHashMap<>();

	private final Uniqueness uniqueness;

	private final Clashes clashes;

	private final Function<List<ModelPlan>, Exposure> exposure;

	private final List<IdOrder> orders = new ArrayList<>();

	private final List<JsonMask> jsonMasks;

	private final List<String> warnings = new ArrayList<>();

	RuleMasker(MaskPlan plan, List<ResolvedSpec> specs, BoundSchema layout, Secret secret, FakeSource fakes,
			boolean strict, Function<List<ModelPlan>, Exposure> exposure) {
		this.plan = plan;
		this.exposure = exposure;
		this.layout = layout;
		this.uniqueness = new Uniqueness(plan, layout);
		this.clashes = new Clashes(secret, layout.database());
		Map<ModelColumn, MaskedColumn> columns = MaskedColumn.allOf(plan,
				new ColumnMasks(secret, layout.codecs(), this.uniqueness.textLimits(), fakes), layout, strict);
		this.jsonMasks = columns.values().stream().flatMap((column) -> Stream.ofNullable(column.members())).toList();
		Function<ModelPlan, RowMask> masksOf = (model) -> this.masks.computeIfAbsent(model,
				(key) -> new RowMask(model, columns, plan.declared(), layout));
		MaskedFilters filters = new MaskedFilters(plan, layout, masksOf);
		boolean changes = false;
		for (ResolvedSpec spec : specs) {
			for (ModelPlan model : ModelColumn.concrete(spec.model().family())) {
				changes |= masksOf.apply(model).changes();
				this.idsInValues.computeIfAbsent(model,
						(key) -> new MaskedIds(model, plan.declaredReferences(), columns, layout));
			}
			if (this.uniqueness.addNaturalKey(spec) && secret.isRandom()) {
				this.warnings.add("The natural key of " + spec.model() + " is masked under a random secret, so it will"
						+ " match no row of another dump. Set datasets.masking.secret.");
			}
			this.specs.put(spec, filters.apply(spec));
		}
		if (!changes && !specs.isEmpty()) {
			this.warnings.add("No masking rule changes a field of this dump, so it holds the original values.");
		}
	}

	@Override
	public Map<String, Object> extras(Map<String, Object> others) {
		Map<String, Object> all = new LinkedHashMap<>(Map.of(DumpFlags.MASKED, true));
		all.putAll(others);
		return all;
	}

	@Override
	public Map<String, Object> spec(ResolvedSpec spec) {
		return Objects.requireNonNull(this.specs.get(spec));
	}

	@Override
	public Object key(ModelPlan model, Object key) {
		Row row = new Row(model.hierarchy().slots().size());
		this.layout.key(model.hierarchy()).read(key, row);
		keyMaskOf(model).ifPresent((mask) -> mask.applyToKey(row));
		return this.layout.plainId(model.hierarchy(), row.values());
	}

	/** All models of a hierarchy mask their ids alike. */
	private Optional<RowMask> keyMaskOf(ModelPlan model) {
		return model.hierarchy()
			.models()
			.stream()
			.flatMap((member) -> Stream.ofNullable(this.masks.get(member)))
			.filter(RowMask::changesKey)
			.findFirst();
	}

	@Override
	public List<RowTest> tests(ModelPlan model) {
		Stream<RowTest> exemptions = this.plan.declared()
			.exemptions()
			.stream()
			.filter((exemption) -> exemption.model().sharesRowsWith(model))
			.map(Exemption::toTest);
		Stream<Association.Guard> ofColumns = this.plan.masked()
			.stream()
			.filter((place) -> place.model().isA(model))
			.flatMap((place) -> this.plan.guardedMasksOf(place).keySet().stream())
			.filter((guard) -> guard.discriminator() == null);
		Stream<Association.Guard> inValues = model.family()
			.stream()
			.flatMap((member) -> Stream.ofNullable(this.idsInValues.get(member)))
			.flatMap(MaskedIds::guards);
		return Stream.concat(Stream.concat(ofColumns, inValues).distinct().map(RowTest::of), exemptions).toList();
	}

	@Override
	public Rows rows(ModelPlan model, Rows next) {
		Optional<RowMask> keyMask = keyMaskOf(model);
		Rows ordered = keyMask.isPresent() ? inKeyOrder(model, next) : next;
		Map<Integer, Consumer<Row>> byType = new HashMap<>();
		for (ModelPlan member : ModelColumn.concrete(model.family())) {
			RowMask mask = Objects.requireNonNull(this.masks.get(member));
			List<Clashes.Check> checks = this.uniqueness.checksOf(member);
			MaskedIds ids = Objects.requireNonNull(this.idsInValues.get(member));
			byType.put(member.id(),
					(row) -> ids.apply(row,
							() -> mask.apply(row,
									(collection, original, masked) -> checks.stream()
										.filter((check) -> check.key().collection() == collection)
										.forEach((check) -> this.clashes.add(check, original, masked)))));
		}
		// A row of no known class ends the dump, with an error that shows its id.
		Consumer<Row> unknown = (row) -> keyMask.ifPresent((mask) -> mask.applyToKey(row));
		return new Rows() {

			@Override
			public void add(int type, Row row) {
				Consumer<Row> mask = byType.get(type);
				((mask != null) ? mask : unknown).accept(row);
				((mask != null) ? ordered : next).add(type, row);
			}

			@Override
			public void end() {
				ordered.end();
			}

		};
	}

	private Rows inKeyOrder(ModelPlan model, Rows next) {
		IdOrder order = new IdOrder(model.hierarchy(), next, this.layout.database().cancellation());
		this.orders.add(order);
		return order;
	}

	@Override
	public List<String> finish() {
		this.clashes.throwIfAny();
		Map<String, Long> merged = new TreeMap<>();
		this.masks.values()
			.forEach((mask) -> mask.mergedMembers()
				.forEach((set, count) -> merged.merge(set.toString(), count, Long::sum)));
		List<String> all = new ArrayList<>(this.warnings);
		merged.forEach((set, count) -> all.add("Members of the set " + set
				+ " became equal when masked, so the dump has " + Texts.count(count, "member") + " fewer."));
		Map<String, Boolean> found = new TreeMap<>();
		this.jsonMasks
			.forEach((mask) -> mask.findings().forEach((path, met) -> found.merge(path, met, Boolean::logicalOr)));
		found.values().removeIf(Boolean::booleanValue);
		if (!found.isEmpty()) {
			all.add("No dumped value has what the masking rules for " + Texts.list(found.keySet())
					+ " name. Check the paths if one should.");
		}
		return all;
	}

	@Override
	public Exposure exposure(List<ModelPlan> dumped) {
		return this.exposure.apply(dumped);
	}

	@Override
	public void close() {
		this.orders.forEach(IdOrder::close);
		this.clashes.close();
	}

}
