package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.filter.FilterCheck;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;

/**
 * Finds the mistakes in a declared spec that the mapping alone shows. Whatever it
 * reports, a dump of that spec would refuse.
 */
public final class SpecCheck {

	private final Models models;

	private final List<String> mistakes = new ArrayList<>();

	public SpecCheck(Models models) {
		this.models = models;
	}

	public List<String> mistakesIn(DatasetSpec spec) {
		this.mistakes.clear();
		ModelSelector selector = spec.getModels();
		List<ModelPlan> chosen = new ArrayList<>();
		switch (selector.kind()) {
			case CLASSES -> selector.types().forEach((type) -> check(() -> chosen.add(this.models.require(type))));
			default -> check(() -> chosen.addAll(ModelChoice.candidates(selector, this.models)));
		}
		// Which of an app's models are views, and so left out, only the database knows.
		boolean named = ModelChoice.isByName(selector);
		List<ModelPlan> supported = chosen.stream().filter(SpecCheck::isSupported).toList();
		for (Consumer<ModelPlan> rule : rulesOf(spec, chosen)) {
			List<String> broken = supported.stream()
				.flatMap((model) -> attempt(() -> rule.accept(model)).stream())
				.toList();
			if (named) {
				this.mistakes.addAll(broken);
			}
			else if (broken.size() == chosen.size()) {
				this.mistakes.addAll(broken.stream().limit(1).toList());
			}
		}
		Stream
			.concat(spec.getReferences().values().stream(),
					spec.getStopAt().stream().filter((stop) -> !SpecExpander.isAssociation(stop)))
			.forEach((target) -> check(() -> this.models.require(target)));
		spec.getOwnedVia().forEach((name) -> check(() -> QualifiedField.parse(name, "own rows through", this.models)));
		return List.copyOf(this.mistakes);
	}

	/** Returns one rule for each name in the spec, so that no mistake hides another. */
	private List<Consumer<ModelPlan>> rulesOf(DatasetSpec spec, List<ModelPlan> siblings) {
		List<Consumer<ModelPlan>> rules = new ArrayList<>();
		spec.getFilter().forEach((key, value) -> rules.add((model) -> FilterCheck.check(model, key, value)));
		spec.getMappedFilterKeys()
			.forEach((key, target) -> rules.add((model) -> checkMapped(spec, model, key, target)));
		spec.getDeferValues()
			.forEach((name) -> rules.add((model) -> shapeOf(model, siblings, name)
				.ifPresent((shape) -> ResolvedSpec.deferredSlots(model, name, shape))));
		spec.getInsertOnlyFields()
			.forEach((name) -> rules.add((model) -> shapeOf(model, siblings, name)
				.ifPresent((shape) -> ResolvedSpec.requireKeepable(model, name, shape))));
		spec.getIgnoreMissingM2m()
			.forEach((name) -> rules.add((model) -> shapeOf(model, siblings, name)
				.ifPresent((shape) -> ResolvedSpec.lenientCollection(model, name, shape))));
		spec.getReferences()
			.keySet()
			.stream()
			.filter((name) -> siblings.stream().allMatch((other) -> ReferenceField.find(other, name) == null))
			.forEach((name) -> rules.add((model) -> ResolvedSpec.refuse(model, name)));
		spec.getInclude()
			.forEach((name) -> rules.add((model) -> SpecExpander.qualify(name, model, siblings)
				.forEach((association) -> Inclusion.parse(association, this.models))));
		rules.add((model) -> NaturalKey.of(spec, model).ifPresent((key) -> key.refuseCopies(spec, model)));
		rules.add((model) -> RowLimit.refuseDeleting(spec, model));
		return rules;
	}

	private void checkMapped(DatasetSpec spec, ModelPlan model, String key, ModelSelector target) {
		Set<String> keys = new LinkedHashSet<>(spec.getFilter().keySet());
		spec.getFilter().keySet().forEach((each) -> keys.add(Texts.snakeCase(each)));
		try {
			ResolvedSpec.mappedModel(model, keys, keys.contains(key) ? key : Texts.snakeCase(key), target, this.models);
		}
		catch (BadValue ex) {
			// The filter's own rule reports its key.
		}
	}

	/** A spec for several models may name a field that only some have. */
	private static Optional<Shape> shapeOf(ModelPlan model, List<ModelPlan> siblings, String name) {
		if (siblings.stream().allMatch((other) -> ResolvedSpec.findField(other, name) == null)) {
			ResolvedSpec.refuse(model, name);
		}
		return Optional.ofNullable(ResolvedSpec.findField(model, name)).map(Field::shape);
	}

	/** A mapping that cannot be carried is no mistake of a spec, and has no fields. */
	private static boolean isSupported(ModelPlan model) {
		try {
			model.requireSupported();
			return true;
		}
		catch (DatasetException ex) {
			return false;
		}
	}

	private void check(Runnable rule) {
		attempt(rule).ifPresent(this.mistakes::add);
	}

	private Optional<String> attempt(Runnable rule) {
		try {
			rule.run();
			return Optional.empty();
		}
		catch (DatasetException ex) {
			// Two entities with one label are an error only when a dump or load uses it.
			return this.models.isAmbiguous(ex.getModel()) ? Optional.empty() : Optional.ofNullable(ex.getMessage());
		}
	}

}
