package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.util.FileSystemUtils;

/**
 * The trials of one workload in one database. Expected checksums come from the workload's
 * SQL.
 */
final class Course {

	private static final long FIRST_NEW_KEY = 1_000_000_000;

	private final Store store;

	private final Scratch scratch;

	private final List<String> original;

	private final Map<Contender, Path> inputs = new HashMap<>();

	/** Checksums of the files that have loaded into exactly the original rows. */
	private final Set<Long> provenDumps = new HashSet<>();

	Course(TestApplication application, Workload workload, Scratch scratch) {
		this.store = new Store(application, workload);
		this.scratch = scratch;
		this.store.fill();
		this.store.analyze();
		this.original = this.store.checksum();
	}

	Store store() {
		return this.store;
	}

	Trial load(Contender contender) throws Exception {
		Path input = input(contender);
		return new Trial(contender.name(), () -> {
			this.store.empty();
			this.store.settle();
		}, () -> contender.load(input), () -> prove(contender, input));
	}

	/** Loads the parents and children into empty tables, under other keys. */
	Trial saveAsNew(Contender contender) throws Exception {
		Path input = input(contender);
		restore();
		List<String> expected = this.store.checksum(Families.WITHOUT_KEYS);
		return new Trial(contender.name(), () -> {
			this.store.empty();
			Families.TABLES.forEach(
					(table) -> this.store.execute("alter table " + table + " alter id restart with " + FIRST_NEW_KEY));
			this.store.settle();
		}, () -> contender.load(input), () -> {
			Trial.expect("The checksum of the copies", expected, this.store.checksum(Families.WITHOUT_KEYS));
			Families.TABLES.forEach((table) -> Trial.expect("The number of old keys in " + table, 0L,
					this.store.number("select count(*) from " + table + " where id < " + FIRST_NEW_KEY)));
		});
	}

	/** A merge has the dump of the original rows as its base. */
	Trial reload(Contender contender) throws Exception {
		Path base = contender.name().equals(Library.MERGE) ? input(contender) : null;
		restore();
		this.store.change();
		List<String> changed = this.store.checksum();
		Path input = this.scratch.newFolder();
		contender.dump(input);
		Trial.Step work = (base != null) ? () -> ((Library) contender).merge(input, base)
				: () -> contender.reload(input);
		return new Trial(contender.name(), this::rest, work, () -> Trial
			.expect("The checksum after a re-load by " + contender.name(), changed, this.store.checksum()));
	}

	/** A dump is right if it loads into the original rows, or equals one that did. */
	Trial dump(Contender contender) throws IOException {
		Path output = this.scratch.newFolder();
		return new Trial(contender.name(), () -> {
			FileSystemUtils.deleteRecursively(output);
			Files.createDirectory(output);
			rest();
		}, () -> contender.dump(output), () -> {
			if (!this.provenDumps.contains(Scratch.checksum(output))) {
				this.store.empty();
				contender.load(output);
				prove(contender, output);
			}
		});
	}

	Path input(Contender contender) throws Exception {
		if (!this.inputs.containsKey(contender)) {
			restore();
			Path folder = this.scratch.newFolder();
			contender.dump(folder);
			this.inputs.put(contender, folder);
		}
		return this.inputs.get(contender);
	}

	void expectOriginal(String after) {
		Trial.expect("The checksum after " + after, this.original, this.store.checksum());
	}

	private void prove(Contender contender, Path dump) throws IOException {
		expectOriginal("a load by " + contender.name());
		this.provenDumps.add(Scratch.checksum(dump));
	}

	/** Brings back the original rows, with statistics and nothing left to write. */
	void rest() {
		restore();
		this.store.settle();
	}

	private void restore() {
		if (!this.store.checksum().equals(this.original)) {
			this.store.fill();
		}
		this.store.analyze();
	}

}
