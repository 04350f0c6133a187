package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.IncompleteLoadException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.load.memory.MemorySchema;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;

import org.springframework.core.io.Resource;

/**
 * One call to load dumps: shares them out over persistence units and transactions.
 * <p>
 * For example, two files take two transactions, and the first stays if the second fails.
 * With {@code atomic} they share one, and so must belong to one unit.
 */
final class LoadRequest {

	private final DumpRouter router;

	private final LoadOptions options;

	private final Function<UnitTransactions, LoadTransaction> transactions;

	private final Monitor monitor;

	private final MemoryPreparation memory;

	private final List<LoadReport> committed = new ArrayList<>();

	LoadRequest(DumpRouter router, LoadOptions options, Function<UnitTransactions, LoadTransaction> transactions,
			Monitor monitor, MemorySchema schema) {
		this.router = router;
		this.options = options;
		this.transactions = transactions;
		this.monitor = monitor;
		this.memory = new MemoryPreparation(options, schema);
	}

	List<LoadReport> load(List<? extends Resource> dumps) {
		if (this.options.getBase() != null && dumps.size() > 1) {
			throw new DatasetUsageException(
					Advice.option("LoadOptions.base") + " is the base of one dump, and there are " + dumps.size()
							+ ". Merge each by itself, with its own base.");
		}
		if (this.options.getUndoFile() != null && dumps.size() > 1 && !this.options.isAtomic()) {
			throw new DatasetUsageException("One undo file undoes one transaction. Add "
					+ Advice.option("LoadOptions.atomic") + " to load the " + dumps.size() + " dumps in one.");
		}
		if (this.options.isAtomic() || this.options.isDryRun()) {
			return loadTogether(dumps);
		}
		List<LoadReport> reports = new ArrayList<>();
		for (Resource dump : dumps) {
			try {
				reports.addAll(loadTogether(List.of(dump)));
			}
			catch (DatasetException ex) {
				throw this.committed.isEmpty() ? ex : new IncompleteLoadException(ex, this.committed);
			}
		}
		return List.copyOf(reports);
	}

	/** Only a dry run, which commits nothing, may take a transaction in several units. */
	private List<LoadReport> loadTogether(List<? extends Resource> dumps) {
		Monitor.Tags tags = new Monitor.Tags();
		return this.monitor.load(tags, this.options.isDryRun(), () -> {
			List<DumpRouter.Routed> routed = dumps.stream().map(this.router::route).toList();
			Map<UnitTransactions, List<DumpRouter.Routed>> byUnit = routed.stream()
				.collect(Collectors.groupingBy(DumpRouter.Routed::unit, LinkedHashMap::new, Collectors.toList()));
			byUnit.keySet().forEach((unit) -> tags.addUnit(unit.name()));
			if (this.options.isAtomic() && byUnit.size() > 1) {
				throw notAtomic(byUnit);
			}
			Map<UnitTransactions, Iterator<LoadReport>> reports = new HashMap<>();
			byUnit.forEach((unit, own) -> reports.put(unit, loadInto(unit, own).iterator()));
			return routed.stream().map((dump) -> Objects.requireNonNull(reports.get(dump.unit())).next()).toList();
		});
	}

	private List<LoadReport> loadInto(UnitTransactions unit, List<DumpRouter.Routed> dumps) {
		LoadTransaction transaction = this.transactions.apply(unit);
		this.memory.provideTable(unit, dumps);
		List<LoadReport> reports = transaction.load(dumps, this.memory.forgets(unit));
		if (!transaction.isJoined()) {
			this.committed.addAll(reports);
		}
		return reports;
	}

	private DatasetUsageException notAtomic(Map<UnitTransactions, List<DumpRouter.Routed>> byUnit) {
		String spread = byUnit.entrySet()
			.stream()
			.map((entry) -> entry.getKey().name() + " ("
					+ Texts.list(entry.getValue().stream().map((each) -> LoadTransaction.nameOf(each.dump())).toList())
					+ ")")
			.collect(Collectors.joining(" and "));
		return new DatasetUsageException("An atomic load cannot span several persistence units: " + spread
				+ ". Nothing was changed. Load the files of each unit by themselves, or leave out "
				+ Advice.option((this.options.getExpect() != null) ? "LoadOptions.expect" : "LoadOptions.atomic")
				+ ".");
	}

}
