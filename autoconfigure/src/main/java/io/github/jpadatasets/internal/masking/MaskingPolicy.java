package io.github.jpadatasets.internal.masking;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.filter.FilterTarget;
import io.github.jpadatasets.internal.masking.rules.DeclaredRules;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.rules.StrictCheck;
import io.github.jpadatasets.internal.masking.suggest.Exposure;
import io.github.jpadatasets.internal.masking.suggest.Suggester;
import io.github.jpadatasets.internal.masking.suggest.Suggestions;
import io.github.jpadatasets.internal.masking.values.FakeSource;
import io.github.jpadatasets.internal.masking.values.MaskFailure;
import io.github.jpadatasets.internal.masking.values.Secret;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * What the application says about masking.
 */
public final class MaskingPolicy {

	private final Supplier<List<Masking.Entry>> rules;

	private final boolean always;

	private final boolean strict;

	private final @Nullable String secret;

	private final FakeSource fakes;

	private final List<String> personalWords;

	/**
	 * Creates the policy.
	 * @param secret blank or {@code null} for a random one a dump
	 * @param personalWords further words that make a field look personal
	 */
	public MaskingPolicy(Supplier<List<Masking.Entry>> rules, boolean always, boolean strict, @Nullable String secret,
			FakeSource fakes, List<String> personalWords) {
		this.rules = SingletonSupplier.of(rules);
		this.always = always;
		this.strict = strict;
		this.secret = StringUtils.hasText(secret) ? secret : null;
		this.fakes = fakes;
		this.personalWords = List.copyOf(personalWords);
	}

	public boolean masks(DumpOptions options) {
		return options.isMask() || (this.always && !options.isUnmasked());
	}

	/**
	 * Checks the rules for one dump.
	 * @param specs all specs that the dump will hold
	 */
	public Masker maskerFor(DumpOptions options, List<ResolvedSpec> specs, UnitSession session) {
		if (!masks(options)) {
			return Masker.NONE;
		}
		MaskPlan plan = planFor(specs, session, List.of());
		if (isStrict(options)) {
			StrictCheck
				.ofAllFields(plan, session.layout(),
						this.strict ? "datasets.masking.strict is set" : "The dump is masked in strict mode")
				.check(specs);
		}
		else if (!options.isMaskSuggested() && !session.models().tables().tables().isEmpty()) {
			StrictCheck.ofDeclaredTables(plan, session.layout(), session.models().tables()).check(specs);
		}
		// Under strict mode, only declared rules count, inside JSON too.
		Suggestions suggested = (options.isMaskSuggested() && !isStrict(options)) ? suggest(plan, session) : null;
		MaskPlan used = (suggested != null) ? planFor(specs, session, suggested.toEntries()) : plan;
		return new RuleMasker(used, specs, session.layout(), secret(), this.fakes, isStrict(options),
				(models) -> Exposure.of(models, used, session, this.personalWords, suggested));
	}

	/** Suggests rules for the fields of one persistence unit. */
	public Suggestions suggest(UnitSession session) {
		return suggest(planFor(List.of(), session, List.of()), session);
	}

	private Suggestions suggest(MaskPlan declared, UnitSession session) {
		return new Suggester(session, declared, this.fakes, this.personalWords).suggest();
	}

	private boolean isStrict(DumpOptions options) {
		return this.strict || options.isMaskStrictly();
	}

	/**
	 * Fails if a filter entry that a caller chooses the value of would show anything
	 * about a masked field.
	 * @param specs all specs of the dump, expanded
	 * @param chosen the keys of those entries, each with its spec
	 */
	public void refuseGuesses(List<DatasetSpec> specs, List<Map.Entry<DatasetSpec, String>> chosen,
			UnitSession session) {
		if (chosen.isEmpty()) {
			return;
		}
		MaskPlan plan = planFor(
				specs.stream().map((spec) -> ResolvedSpec.of(spec, session, ResolvedSpec::refuse)).toList(), session,
				List.of());
		FilterReach reach = new FilterReach(plan, session.layout());
		for (Map.Entry<DatasetSpec, String> entry : chosen) {
			ModelPlan model = session.models().require(entry.getKey().getModels());
			if (reach.isMasked(FilterTarget.of(model, entry.getValue()))) {
				throw new DatasetException(Reason.GUARD, "The dataset's arguments reach the filter "
						+ Json.show(entry.getValue()) + " on " + model
						+ ", which depends on a masked field, so a caller could test guesses. Select the rows by a field that is kept.",
						model.label(), null, entry.getValue(), null);
			}
		}
	}

	/** Binds the application's rules, and any others, to the columns. */
	private MaskPlan planFor(List<ResolvedSpec> specs, UnitSession session, List<Masking.Entry> extra) {
		List<Masking.Entry> all = Stream.concat(this.rules.get().stream(), extra.stream()).toList();
		return new MaskPlan(new DeclaredRules(all, session), specs, session);
	}

	private Secret secret() {
		if (this.secret == null) {
			return Secret.random();
		}
		// Spring Boot passes a placeholder on as it is, and everybody could guess that.
		if (this.secret.matches("\\$\\{[\\w.-]+}")) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"datasets.masking.secret is a placeholder that nothing resolves. Set the variable that it names.");
		}
		return Secret.of(this.secret);
	}

	/** Runs a dump. If that is masked, failures that would quote a value do not. */
	public <T> T discreetly(DumpOptions options, Models models, Supplier<T> dump) {
		try {
			return dump.get();
		}
		catch (SqlFailure ex) {
			throw (masks(options) && ex.isAboutData()) ? new DatasetException(Reason.DATABASE,
					"The dump failed in the database on a value (SQL state " + ex.state()
							+ "). A masked dump does not show the database's message, which may hold that value.")
					: ex;
		}
		catch (DatasetException ex) {
			throw masks(options) ? MaskedFilters.withoutValue(ex, models) : ex;
		}
		catch (CancellationException | UncheckedIOException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			if (!masks(options)) {
				throw ex;
			}
			MaskFailure failure = new MaskFailure("code that it called", ex);
			throw new DatasetException(Reason.OTHER, "The dump failed: " + failure.getMessage() + ".", failure);
		}
	}

}
