package io.github.jpadatasets.internal.load.touched;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

import io.github.jpadatasets.RowChange.Kind;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.stage.Delta;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each row that a load touches as it was before the first change, and in the end
 * hands it to the observers together with what the load has made of it. So a version that
 * rose from 7 to 8 shows as that, whatever version the dump has.
 * <p>
 * The ids wait in temporary tables and the images in temporary files. Without an
 * observer, it does nothing.
 */
public final class TouchedRows implements AutoCloseable {

	private final PlannedChanges changes;

	private final StagedDump dump;

	private final List<RowObserver> observers;

	private final boolean readsResults;

	private final boolean locks;

	private final Map<Hierarchy, RowImages> images = new HashMap<>();

	private final Map<Hierarchy, TouchedIds> ids = new HashMap<>();

	private final Phase written = new Phase(new NumberedImages(), new ArrayList<>());

	private final Phase effects = new Phase(new NumberedImages(), new ArrayList<>());

	/**
	 * Starts with no rows.
	 * @param locks whether rows are locked before they are read, so that no other
	 * transaction changes them between their old image and the load's own change
	 */
	public TouchedRows(PlannedChanges changes, List<RowObserver> observers, boolean locks) {
		this.changes = changes;
		this.dump = changes.dump();
		this.observers = observers;
		this.readsResults = observers.stream().anyMatch(RowObserver::needsResults);
		this.locks = locks;
	}

	public boolean isObserved() {
		return !this.observers.isEmpty();
	}

	/** Keeps the stored rows that the dump changes. */
	public void beforeWriting() {
		for (Stage stage : this.dump.stages()) {
			Delta delta = this.changes.of(stage);
			if (!isObserved() || delta.isEmpty()) {
				continue;
			}
			if (this.readsResults) {
				this.written.reports().add(() -> reportInserts(stage));
			}
			if (!delta.isAllNew()) {
				touch(this.written, stage.hierarchy(),
						Sql.of(stage.where(delta.isChanged()).select(TemporaryTable.aliased(stage.key(), "k"))),
						Kind.UPDATED);
				wholeLists(stage.hierarchy())
					.forEach((position, plan) -> Neighbours.siblingsOfMoved(plan, position, stage, delta)
						.forEach((siblings) -> keep(this.written, stage.hierarchy(), siblings, null)));
			}
		}
	}

	/**
	 * Keeps rows that are about to be deleted or changed.
	 * @param ids selects their ids as {@code k0..}
	 * @param kind what the report counts them as, if it does
	 */
	public void touch(Hierarchy hierarchy, Sql ids, @Nullable Kind kind) {
		if (isObserved()) {
			touch(this.effects, hierarchy, ids, kind).ifPresent((children) -> wholeLists(hierarchy).values()
				.forEach((plan) -> keep(this.effects, hierarchy,
						Neighbours.siblings(plan, children.rows(), children.id()), null)));
		}
	}

	/** Returns why a hierarchy's rows cannot be read whole, if they cannot. */
	public @Nullable String obstacleIn(Hierarchy hierarchy) {
		return imagesOf(hierarchy).obstacle();
	}

	/**
	 * Keeps changes that the objects do not show, by their columns.
	 * @param rows gives each row's images, before and after, to the consumer
	 */
	public void touchColumns(Kind kind, Consumer<BiConsumer<RowImage, @Nullable RowImage>> rows) {
		NumberedImages kept = this.effects.images();
		rows.accept((before, after) -> {
			kept.add(before, 0);
			kept.add(after, 1);
		});
		kept.endRun();
		this.effects.reports()
			.add(() -> kept.readRun((before, number) -> report(new TouchedRow(null, kind, before, kept.take(1)))));
	}

	/** See {@link RowObserver#beyondObjects}. */
	public void beyondObjects(String what, String why) {
		this.observers.forEach((observer) -> observer.beyondObjects(what, why));
	}

	/** Tells the observers of all rows, deletions and their effects first. */
	public void afterWriting() {
		this.effects.reports().forEach(Runnable::run);
		this.written.reports().forEach(Runnable::run);
	}

	private Optional<ObjectReader.Listed> touch(Phase phase, Hierarchy hierarchy, Sql query, @Nullable Kind kind) {
		Optional<ObjectReader.Listed> touched = keep(phase, hierarchy, query, kind);
		touched.ifPresent((children) -> this.dump.session()
			.models()
			.collectionsOfChildren(hierarchy)
			.stream()
			.filter((plan) -> plan.isOwned() && obstacleIn(plan.owner().hierarchy()) == null)
			.forEach((plan) -> keep(phase, plan.owner().hierarchy(), Neighbours.owners(plan, children), null)));
		return touched;
	}

	private Map<Slot, CollectionPlan> wholeLists(Hierarchy hierarchy) {
		return this.observers.stream().anyMatch(RowObserver::needsWholeLists)
				? this.dump.session().models().inverseListsOf(hierarchy) : Map.of();
	}

	private Optional<ObjectReader.Listed> keep(Phase phase, Hierarchy hierarchy, Sql query, @Nullable Kind kind) {
		TouchedIds listed = this.ids.computeIfAbsent(hierarchy, (key) -> new TouchedIds(hierarchy, this.dump.layout()));
		return listed.add(query, isInserted(phase, hierarchy, listed.id("q")).not(), kind).map((batch) -> {
			ObjectReader.Listed rows = batch.firstTouched();
			if (this.locks) {
				lock(hierarchy, Sql.of(rows.rows().select(rows.id())));
			}
			imagesOf(hierarchy).read(rows, phase.images()::add);
			phase.images().endRun();
			phase.reports().add(() -> report(hierarchy, batch, phase.images()));
			return batch.all();
		});
	}

	private Condition isInserted(Phase phase, Hierarchy hierarchy, List<String> id) {
		Stage stage = this.dump.findStage(hierarchy);
		return (stage == null || phase == this.written || this.changes.of(stage).isEmpty()) ? Condition.NEVER
				: stage.where(this.changes.of(stage).isNew()).where(Sql.equal(stage.key(), id)).exist();
	}

	/** The stronger lock also keeps others from adding to the row's collections. */
	private void lock(Hierarchy hierarchy, Sql query) {
		for (TablePlan table : hierarchy.tables()) {
			if (hierarchy.collections().isEmpty()) {
				this.dump.dialect().lockRowsToUpdate(this.dump.database(), table.name(), table.keyColumns(), query);
			}
			else {
				this.dump.dialect().lockRows(this.dump.database(), table.name(), table.keyColumns(), query);
			}
		}
	}

	private void reportInserts(Stage stage) {
		imagesOf(stage.hierarchy()).read(
				new ObjectReader.Listed(stage.where(this.changes.of(stage).isNew()), stage.key(), "s.seq"),
				(image, number) -> report(new TouchedRow(stage.hierarchy(), Kind.INSERTED, null, image)));
	}

	private void report(Hierarchy hierarchy, TouchedIds.Batch batch, NumberedImages old) {
		try (NumberedImages results = new NumberedImages(); TouchedIds.FinalKinds kinds = batch.finalKinds()) {
			if (this.readsResults) {
				imagesOf(hierarchy).read(batch.firstTouched(), results::add);
			}
			results.endRun();
			old.readRun((before,
					number) -> report(new TouchedRow(hierarchy, kinds.of(number), before, results.take(number))));
		}
	}

	private void report(TouchedRow row) {
		this.observers.forEach((observer) -> observer.touched(row));
	}

	private RowImages imagesOf(Hierarchy hierarchy) {
		return this.images.computeIfAbsent(hierarchy, (key) -> new RowImages(hierarchy, this.dump.layout()));
	}

	@Override
	public void close() {
		try (NumberedImages closing = this.written.images()) {
			this.effects.images().close();
		}
	}

	/**
	 * Rows that are reported together.
	 *
	 * @param images their old images, a run for each batch
	 * @param reports each reports one batch
	 */
	private record Phase(NumberedImages images, List<Runnable> reports) {

	}

}
