package io.github.jpadatasets.mapping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

import io.github.jpadatasets.LoadReport;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Nothing here is timed: recursion would overflow the stack, and quadratic work would
 * take hours.
 */
class LongChainTests extends MappingSuite {

	private static final int LENGTH = 100_000;

	/** The keys from the first link to the last, in no order of their own. */
	private final List<Long> chain = new ArrayList<>(LongStream.rangeClosed(1, LENGTH).boxed().toList());

	LongChainTests() {
		Collections.shuffle(this.chain, new Random(1));
	}

	@Test
	void nullableChainLoadsAndIsTakenAlongByItsFirstLink() {
		loadChain("revision", null);
		LoadReport report = load(Dumps.without("revision", this.chain.get(0)));
		assertThat(report.total().cascaded()).isEqualTo(LENGTH - 1);
		assertThat(query("select count(*) from revision")).containsExactly("0");
	}

	@Test
	void requiredChainLoadsAndIsDeleted() {
		loadChain("block", this.chain.get(0));
		assertThat(load(Dumps.without("block")).total().deleted()).isEqualTo(LENGTH);
		assertThat(query("select count(*) from block")).containsExactly("0");
	}

	private void loadChain(String model, Long beforeFirst) {
		Map<Long, Long> previous = new TreeMap<>();
		for (int i = 0; i < LENGTH; i++) {
			previous.put(this.chain.get(i), (i > 0) ? this.chain.get(i - 1) : beforeFirst);
		}
		load(Dumps.of(Dumps.spec(model),
				previous.keySet()
					.stream()
					.map((key) -> Dumps.object(model, key, "'previous': " + previous.get(key)))
					.toArray(String[]::new)));
		assertThat(query("select id, previous_id from " + model + " order by id"))
			.isEqualTo(previous.keySet().stream().map((key) -> key + " " + previous.get(key)).toList());
	}

	// Without these indexes, PostgreSQL's own check of each deleted row scans the table.
	@Entity(name = "Revision")
	@Table(indexes = @Index(columnList = "previous_id"))
	static class Revision extends Named {

		@ManyToOne
		Revision previous;

		@OneToMany(mappedBy = "previous", cascade = CascadeType.REMOVE)
		Set<Revision> following;

	}

	@Entity(name = "Block")
	@Table(indexes = @Index(columnList = "previous_id"))
	static class Block extends Named {

		@ManyToOne(optional = false)
		Block previous;

	}

}
