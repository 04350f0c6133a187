package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Link;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.support.Dependencies;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Finds the models that a spec stands for.
 */
public final class ModelChoice {

	private final Models models;

	private final Database database;

	public ModelChoice(Context context) {
		this.models = context.models();
		this.database = context.database();
	}

	public List<ModelPlan> of(ModelSelector selector) {
		List<ModelPlan> chosen = switch (selector.kind()) {
			case LABEL -> List.of(this.models.require(selector.name()));
			case CLASSES -> selector.types().stream().map(this.models::require).toList();
			case DERIVED -> derived(selector.types().get(0));
			case APP -> app(selector.name());
			// A spec covers its subclasses, so the roots hold every row once.
			case ALL -> withOwnRows((model) -> model.parent() == null);
		};
		chosen.forEach((model) -> this.models.require(model.label()));
		return chosen;
	}

	private List<ModelPlan> derived(Class<?> base) {
		List<ModelPlan> derived = withOwnRows(
				(model) -> model.javaType() != base && base.isAssignableFrom(model.javaType()) && !model.isAbstract());
		if (derived.isEmpty()) {
			throw new DatasetException("No concrete entity is derived from " + base.getName() + ".");
		}
		return derived;
	}

	private List<ModelPlan> app(String app) {
		List<String> apps = this.models.all().stream().map(ModelPlan::app).distinct().toList();
		if (!apps.contains(app.toLowerCase(Locale.ROOT))) {
			throw new DatasetException("Unknown app " + Json.show(app) + "." + Texts.suggest(app, apps));
		}
		return withOwnRows((model) -> model.app().equalsIgnoreCase(app));
	}

	private List<ModelPlan> withOwnRows(Predicate<ModelPlan> wanted) {
		List<ModelPlan> chosen = this.models.all().stream().filter(wanted).filter(this::hasOwnRows).toList();
		return Dependencies.order(chosen, (model) -> needs(model, false))
			.stream()
			.flatMap((cycle) -> Dependencies.order(cycle, (model) -> needs(model, true)).stream())
			.flatMap(List::stream)
			.toList();
	}

	private boolean hasOwnRows(ModelPlan model) {
		List<TablePlan> tables = model.family().stream().flatMap((member) -> member.tables().stream()).toList();
		if (tables.isEmpty() || model.isSubselect() || this.database.table(tables.get(0).name()).view()) {
			return false;
		}
		return this.models.hierarchies().stream().noneMatch((other) -> isPartOf(model.hierarchy(), other));
	}

	/** Returns the model that maps most of a model's rows: as a rule, itself. */
	public ModelPlan carrierOf(ModelPlan model) {
		Hierarchy carrier = model.hierarchy();
		for (Hierarchy other : this.models.hierarchies()) {
			carrier = (!carrier.tables().isEmpty() && isPartOf(carrier, other)) ? other : carrier;
		}
		return (carrier != model.hierarchy()) ? carrier.root() : model;
	}

	/**
	 * Tells a second entity on a table, such as a summary, from the one that maps more of
	 * it.
	 */
	private static boolean isPartOf(Hierarchy part, Hierarchy whole) {
		if (part == whole || whole.tables().isEmpty()
				|| !Names.plain(part.tables().get(0).name()).equals(Names.plain(whole.tables().get(0).name()))
				|| !part.collections().isEmpty()) {
			return false;
		}
		Set<String> own = columnsOf(part);
		Set<String> others = columnsOf(whole);
		return others.containsAll(own) && (others.size() > own.size() || !whole.collections().isEmpty()
				|| whole.root().label().compareTo(part.root().label()) < 0);
	}

	private static Set<String> columnsOf(Hierarchy hierarchy) {
		return hierarchy.slots()
			.stream()
			.map((slot) -> Names.plain(slot.table()) + " " + Names.plain(slot.column()))
			.collect(Collectors.toSet());
	}

	private Collection<ModelPlan> needs(ModelPlan model, boolean onlyRequired) {
		List<Link> links = new ArrayList<>();
		List<ModelPlan> needed = new ArrayList<>();
		for (ModelPlan member : model.hierarchy().models()) {
			if (model.isA(member)) {
				needed.add(member);
			}
			if (model.isA(member) || member.isA(model)) {
				links.addAll(member.declaredLinks());
				member.declaredCollections()
					.stream()
					.filter((collection) -> !onlyRequired && collection.isOwned() && collection.child() == null)
					.forEach((collection) -> links.addAll(collection.links()));
			}
		}
		links.stream()
			.filter((link) -> !onlyRequired || isRequired(link))
			.forEach((link) -> needed.addAll(link.target().hierarchy().models()));
		return needed;
	}

	private boolean isRequired(Link link) {
		return link.slots()
			.stream()
			.noneMatch((slot) -> this.database.table(slot.table()).column(slot.column()).nullable());
	}

}
