package io.github.jpadatasets.internal.spec;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.AuditLog;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Dependencies;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Finds the models that a spec stands for.
 */
public final class ModelChoice {

	private final Models models;

	private final Database database;

	public ModelChoice(UnitSession session) {
		this.models = session.models();
		this.database = session.database();
	}

	/**
	 * Returns the models in dump order. One whose table is missing is among them, for the
	 * dump to refuse.
	 */
	public List<ModelPlan> of(ModelSelector selector, Exclusion exclusion) {
		List<ModelPlan> candidates = candidates(selector, this.models).stream().filter(exclusion::keeps).toList();
		List<ModelPlan> chosen = isByName(selector) ? candidates : withOwnRows(candidates);
		if (chosen.isEmpty() && !candidates.isEmpty() && selector.kind() == ModelSelector.Kind.DERIVED) {
			throw noneDerived(selector.types().get(0));
		}
		chosen.forEach((model) -> this.models.require(model.label()));
		return chosen;
	}

	static boolean isByName(ModelSelector selector) {
		return selector.kind() == ModelSelector.Kind.LABEL || selector.kind() == ModelSelector.Kind.CLASSES;
	}

	/** Returns the models as far as the mapping tells them: unordered, and with views. */
	static List<ModelPlan> candidates(ModelSelector selector, Models models) {
		return switch (selector.kind()) {
			case LABEL -> List.of(models.require(selector.name()));
			case CLASSES -> selector.types().stream().map(models::require).toList();
			case DERIVED -> derived(selector.types().get(0), models);
			case APP -> app(selector.name(), models);
			// A spec covers its subclasses, so the roots hold every row once.
			case ALL -> matching((model) -> model.parent() == null, models);
		};
	}

	private static List<ModelPlan> derived(Class<?> base, Models models) {
		Predicate<ModelPlan> wanted = (model) -> model.javaType() != base && base.isAssignableFrom(model.javaType())
				&& !model.isAbstract();
		List<ModelPlan> derived = matching(wanted, models);
		if (derived.isEmpty()) {
			models.refuseIfElsewhere("What is derived from " + base.getName(), wanted);
			throw noneDerived(base);
		}
		return derived;
	}

	private static DatasetException noneDerived(Class<?> base) {
		return new DatasetException(Reason.BAD_REQUEST, "No concrete entity is derived from " + base.getName() + ".");
	}

	private static List<ModelPlan> app(String app, Models models) {
		Predicate<ModelPlan> wanted = (model) -> model.app().equalsIgnoreCase(app);
		List<ModelPlan> members = matching(wanted, models);
		if (members.isEmpty()) {
			models.refuseIfElsewhere("The app " + app, wanted);
			throw new DatasetException(Reason.BAD_REQUEST,
					"Unknown app " + Json.show(app) + "."
							+ Texts.suggest(app, models.everywhere().map(ModelPlan::app).distinct().toList())
							+ models.tables().explain(app));
		}
		return members;
	}

	/** Leaves out the audit log, unless nothing else can be meant. */
	private static List<ModelPlan> matching(Predicate<ModelPlan> wanted, Models models) {
		Set<ModelPlan> log = AuditLog.in(models);
		List<ModelPlan> all = models.all().stream().filter(wanted).toList();
		return log.containsAll(all) ? all : all.stream().filter((model) -> !log.contains(model)).toList();
	}

	private List<ModelPlan> withOwnRows(List<ModelPlan> candidates) {
		List<ModelPlan> chosen = candidates.stream().filter(this::hasOwnRows).toList();
		return Dependencies.order(chosen, (model) -> needs(model, false))
			.stream()
			.flatMap((cycle) -> Dependencies.order(cycle, (model) -> needs(model, true)).stream())
			.flatMap(List::stream)
			.toList();
	}

	/** Returns whether a model is neither a view nor a part of another one's table. */
	public boolean hasOwnRows(ModelPlan model) {
		List<TablePlan> tables = model.family().stream().flatMap((member) -> member.tables().stream()).toList();
		if (tables.isEmpty() || model.isSubselect() || isView(tables.get(0))) {
			return false;
		}
		return this.models.hierarchies().stream().noneMatch((other) -> isPartOf(model.hierarchy(), other));
	}

	private boolean isView(TablePlan plan) {
		StoredTable table = this.database.findTable(plan.name());
		return table != null && table.view();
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
		List<Association> associations = new ArrayList<>();
		List<ModelPlan> needed = new ArrayList<>();
		for (ModelPlan member : model.hierarchy().models()) {
			if (model.isA(member)) {
				needed.add(member);
			}
			if (model.isA(member) || member.isA(model)) {
				associations.addAll(member.declaredAssociations());
				member.declaredCollections()
					.stream()
					.filter((collection) -> !onlyRequired && collection.isOwned() && collection.child() == null)
					.forEach((collection) -> associations.addAll(collection.associations()));
			}
		}
		associations.stream()
			.filter((association) -> !onlyRequired || isRequired(association))
			.forEach((association) -> needed.addAll(association.target().hierarchy().models()));
		return needed;
	}

	private boolean isRequired(Association association) {
		return association.slots().stream().noneMatch((slot) -> {
			StoredTable table = this.database.findTable(slot.table());
			return table == null || table.column(slot.column()).nullable();
		});
	}

}
