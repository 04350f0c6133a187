package io.github.jpadatasets.internal.owned;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Dependencies;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * Works out the sets of rows that selected rows own, parents first.
 * <p>
 * No row may be shared with another owner. So one required association, the model's
 * anchor, tells all its owned rows, however many paths lead there, and the others are
 * only checked. A model without an anchor gets a set for each path. What no filter
 * describes, such as a tree, is found level by level and listed by id.
 */
final class OwnedRows {

	private final UnitSession session;

	private final Claims claims;

	private final RowQueries queries;

	private final Set<ModelPlan> selected;

	private final List<Claim> walked = new ArrayList<>();

	/** Claims that lead back into a selected model, whose other rows are other owners. */
	private final List<Claim> returning = new ArrayList<>();

	private final Set<ModelPlan> pending;

	private final Map<ModelPlan, Claim> anchors = new HashMap<>();

	private final List<RowSet> sets;

	private final boolean showsIds;

	/**
	 * Finds the rows, and fails if any is shared.
	 * @param showsIds whether errors may name rows
	 */
	OwnedRows(UnitSession session, List<RowSet> selection, Claims claims, boolean showsIds) {
		this.session = session;
		this.claims = claims;
		this.showsIds = showsIds;
		this.queries = new RowQueries(session);
		this.sets = new ArrayList<>(selection);
		this.selected = selection.stream().map(RowSet::model).collect(Collectors.toSet());
		this.pending = new LinkedHashSet<>(claims.reached());
		List<List<ModelPlan>> cycles = Dependencies.order(this.pending, (model) -> ownersOf(model, claims.walked()));
		claims.walked()
			.stream()
			.filter((claim) -> !isSelectedWhole(claim.child()))
			.forEach((claim) -> (returns(claim, cycles) ? this.returning : this.walked).add(claim));
		while (!this.pending.isEmpty()) {
			if (!anchorNext()) {
				gather(Dependencies.order(this.pending, (model) -> ownersOf(model, this.walked)).get(0));
			}
		}
		refuseShared();
	}

	List<RowSet> sets() {
		return this.sets;
	}

	/** Counts the other rows that refer to these, by association. */
	Map<String, Long> unwalked() {
		Map<String, Long> counts = new TreeMap<>();
		for (Claim claim : this.claims.unwalked()) {
			List<RowSet> owners = setsOf(claim.owner());
			// An unwalked model is no part of the dump, and may be closed to this role.
			owners.forEach((each) -> this.session.database()
				.attempt(() -> this.queries.claimed(each, claim, this.sets, owners.subList(0, owners.indexOf(each)))
					.count())
				.filter((rows) -> rows > 0)
				.ifPresent((rows) -> counts.merge(claim.name(), rows, Long::sum)));
		}
		return counts;
	}

	private boolean isSelectedWhole(ModelPlan model) {
		return this.sets.stream().anyMatch((set) -> model.isA(set.model()) && set.entries().isEmpty());
	}

	private boolean returns(Claim claim, List<List<ModelPlan>> cycles) {
		return claim.owner().hierarchy() != claim.child().hierarchy()
				&& this.selected.stream().anyMatch(claim.child()::sharesRowsWith)
				&& cycles.stream()
					.anyMatch((cycle) -> cycle.stream().anyMatch(claim.child()::sharesRowsWith)
							&& cycle.stream().anyMatch(claim.owner()::sharesRowsWith));
	}

	private Collection<ModelPlan> ownersOf(ModelPlan model, List<Claim> among) {
		return among.stream()
			.filter((claim) -> claim.child() == model)
			.flatMap((claim) -> this.claims.reached().stream().filter(claim.owner()::sharesRowsWith))
			.toList();
	}

	private List<RowSet> setsOf(ModelPlan model) {
		return this.sets.stream().filter((set) -> set.model().sharesRowsWith(model)).toList();
	}

	/** Settles the model that has the shortest anchor, if any has one by now. */
	private boolean anchorNext() {
		Optional<Anchor> best = this.walked.stream()
			.filter((claim) -> this.claims.binds(claim) && this.pending.contains(claim.child())
					&& this.selected.stream().noneMatch(claim.child()::sharesRowsWith)
					&& this.pending.stream().noneMatch(claim.owner()::sharesRowsWith))
			.map(this::anchor)
			.flatMap(Optional::stream)
			.min(Comparator.comparingInt(Anchor::length));
		best.ifPresent((anchor) -> {
			// Subclasses inherit the association, so it tells their rows too.
			for (ModelPlan model : anchor.claim().child().family()) {
				if (this.pending.remove(model)) {
					this.anchors.put(model, anchor.claim());
				}
			}
			this.sets.addAll(anchor.sets());
		});
		return best.isPresent();
	}

	private Optional<Anchor> anchor(Claim claim) {
		List<RowSet> claimed = new ArrayList<>();
		for (RowSet owners : setsOf(claim.owner())) {
			RowSet children = owners.claiming(claim, this.session);
			if (children == null) {
				return Optional.empty();
			}
			claimed.add(children);
		}
		return Optional.of(new Anchor(claim, claimed));
	}

	/** Settles one model, or several that own each other, by all claims on them. */
	private void gather(List<ModelPlan> group) {
		List<Claim> inward = this.walked.stream().filter((claim) -> group.contains(claim.child())).toList();
		Deque<Step> steps = new ArrayDeque<>();
		for (Claim claim : inward) {
			if (group.stream().noneMatch(claim.owner()::sharesRowsWith)) {
				for (RowSet owners : setsOf(claim.owner())) {
					RowSet children = owners.claiming(claim, this.session);
					if (children == null) {
						steps.add(new Step(owners, claim));
					}
					else if (this.sets.stream().noneMatch((set) -> describeAlike(set, children))) {
						this.sets.add(children);
					}
				}
			}
		}
		for (Claim claim : inward) {
			if (group.stream().anyMatch(claim.owner()::sharesRowsWith)) {
				setsOf(claim.owner()).forEach((owners) -> steps.add(new Step(owners, claim)));
			}
		}
		steps.forEach(OwnedRows::refuseDeleteMissing);
		list(steps, inward);
		group.forEach(this.pending::remove);
	}

	private static boolean describeAlike(RowSet one, RowSet other) {
		return one.model() == other.model() && one.entries().equals(other.entries())
				&& one.origin().isDeleteMissing() == other.origin().isDeleteMissing();
	}

	private static void refuseDeleteMissing(Step step) {
		if (step.owners().origin().isDeleteMissing()) {
			throw new DatasetUsageException("No filter describes the rows of " + step.claim().child()
					+ " that are owned through " + step.claim().name() + ", so a load could not tell which are missing."
					+ " Leave out " + Advice.option("DumpOptions.deleteMissing") + ", or add "
					+ Advice.option("DumpOptions.stopAt", step.claim().name()) + ".");
		}
	}

	/** Takes the steps, and then the claims from each row that they find, to the end. */
	private void list(Deque<Step> steps, List<Claim> inward) {
		Map<ModelPlan, Set<Object>> ids = new HashMap<>();
		Map<ModelPlan, RowSet> firstFound = new LinkedHashMap<>();
		while (!steps.isEmpty()) {
			Step step = steps.remove();
			ModelPlan child = step.claim().child();
			Set<Object> known = ids.computeIfAbsent(child, (key) -> new LinkedHashSet<>());
			List<Object> added = new ArrayList<>();
			for (Object id : this.queries.claimed(step.owners(), step.claim(), this.sets, List.of()).ids()) {
				if (known.add(id)) {
					added.add(id);
				}
			}
			if (!added.isEmpty()) {
				RowSet level = step.owners().claiming(step.claim(), added, this.session);
				firstFound.putIfAbsent(child, level);
				inward.stream()
					.filter((claim) -> claim.owner().sharesRowsWith(child))
					.forEach((claim) -> steps.add(new Step(level, claim)));
			}
		}
		firstFound.forEach((model, first) -> this.sets
			.add(first.withIds(List.copyOf(Objects.requireNonNull(ids.get(model))), this.session)));
	}

	private void refuseShared() {
		List<Problem> problems = new ArrayList<>();
		for (Claim claim : this.returning) {
			findOutside(claim, null, problems);
		}
		for (Claim claim : this.walked) {
			Claim anchor = this.anchors.get(claim.child());
			if (anchor != null && anchor != claim) {
				findOutside(claim, anchor, problems);
			}
			if (this.claims.binds(claim)) {
				findOwnedElsewhere(claim, (rows) -> anchor != claim || rows.model() != claim.child(), problems);
			}
			else if (anchor == null && namesSelectedOwner(claim)) {
				findOwnedElsewhere(claim, (rows) -> rows.route().size() > 1, problems);
			}
		}
		this.claims.ofElements().forEach((claim) -> findOwnedElsewhere(claim, (rows) -> true, problems));
		if (!problems.isEmpty()) {
			throw new DatasetException(Reason.GUARD, "Rows are shared with another owner:"
					+ problems.stream().map((problem) -> "\n  " + problem.message()).collect(Collectors.joining())
					+ "\nCorrect those rows, or cut the path with " + Advice.option("DumpOptions.stopAt")
					+ ", which takes the association that does not mean ownership, or a model's label.", problems,
					null);
		}
	}

	/** Such an association outranks a longer path, as one down a tree. */
	private boolean namesSelectedOwner(Claim claim) {
		return this.claims.isAskedFor(claim) && !claim.forward()
				&& claim.owner().hierarchy() != claim.child().hierarchy()
				&& this.selected.stream().anyMatch(claim.owner()::isA);
	}

	/** Looks for a row that a claim reaches, and that is another owner's. */
	private void findOutside(Claim claim, @Nullable Claim anchor, List<Problem> problems) {
		for (RowSet owners : setsOf(claim.owner())) {
			Optional<Object> id = this.queries.claimed(owners, claim, this.sets, List.of()).anyId();
			if (id.isPresent()) {
				problems.add(shared(claim.child(), id.get(), owners.routeThrough(claim), anchor));
				return;
			}
		}
	}

	/** Looks for a reached row that a claim gives to another owner. */
	private void findOwnedElsewhere(Claim claim, Predicate<RowSet> inDoubt, List<Problem> problems) {
		for (RowSet rows : setsOf(claim.child())) {
			Optional<Object> id = (rows.isSelected() || !inDoubt.test(rows)) ? Optional.empty()
					: this.queries.ownedElsewhere(rows, claim, this.sets).anyId();
			if (id.isPresent()) {
				problems.add(shared(claim.child(), id.get(), rows.route(), claim));
				return;
			}
		}
	}

	private Problem shared(ModelPlan model, Object id, List<String> route, @Nullable Claim other) {
		return new Problem(
				(this.showsIds ? model + " " + Json.show(id) : "A row of " + model) + " is reached through "
						+ String.join(" > ", route) + ", but "
						+ ((other != null) ? other.name() + " refers to a row of " + other.owner() + " that is not."
								: "is not among the selected rows."),
				model.label(), this.showsIds ? id : null, (other != null) ? other.association().field() : null);
	}

	private record Anchor(Claim claim, List<RowSet> sets) {

		int length() {
			return this.sets.stream().mapToInt((set) -> set.route().size()).sum();
		}

	}

	private record Step(RowSet owners, Claim claim) {
	}

}
