package io.github.jpadatasets.mapping;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.MariaDbServer;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

import org.springframework.util.FileSystemUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * For random states A and B, loading A's dump over B gives A, and its undo B. Run it
 * longer or elsewhere with {@code -Djqwik.tries=2000 -Djqwik.seed=7}.
 */
@AddLifecycleHook(value = MixedModelPropertyTests.TriesAndSeed.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class MixedModelPropertyTests {

	private TestApplication application;

	@Property(edgeCases = EdgeCasesMode.NONE)
	@RunsOn(Engine.H2)
	void holdsOnH2(@ForAll("choices") List<Integer> a, @ForAll("choices") List<Integer> other,
			@ForAll("rarities") int rarity) throws IOException {
		assertLoadRestores(Engine.H2, a, mix(a, other, rarity));
	}

	@Property(edgeCases = EdgeCasesMode.NONE)
	@RunsOn(Engine.POSTGRESQL)
	void holdsOnPostgresql(@ForAll("choices") List<Integer> a, @ForAll("choices") List<Integer> other,
			@ForAll("rarities") int rarity) throws IOException {
		assertLoadRestores(Engine.POSTGRESQL, a, mix(a, other, rarity));
	}

	@Property(edgeCases = EdgeCasesMode.NONE)
	@RunsOn(Engine.MARIADB)
	void holdsOnMariaDb(@ForAll("choices") List<Integer> a, @ForAll("choices") List<Integer> other,
			@ForAll("rarities") int rarity) throws IOException {
		assertLoadRestores(Engine.MARIADB, a, mix(a, other, rarity));
	}

	@Provide
	Arbitrary<List<Integer>> choices() {
		return Arbitraries.integers()
			.between(0, 839)
			.withDistribution(RandomDistribution.uniform())
			.list()
			.ofSize(MixedState.CHOICES);
	}

	/** B differs from A in all choices, in a quarter of them, or in a few. */
	@Provide
	Arbitrary<Integer> rarities() {
		return Arbitraries.of(1, 4, 30);
	}

	@AfterProperty
	void closeApplication() {
		if (this.application != null) {
			this.application.close();
		}
	}

	private static List<Integer> mix(List<Integer> a, List<Integer> other, int rarity) {
		return IntStream.range(0, a.size())
			.mapToObj((i) -> (other.get((i + 1) % a.size()) % rarity == 0) ? other.get(i) : a.get(i))
			.toList();
	}

	private void assertLoadRestores(Engine engine, List<Integer> a, List<Integer> b) throws IOException {
		if (this.application == null) {
			this.application = TestApplication
				.on(MariaDbServer.withExactCollation(engine.create()), MappingSuite.entitiesIn(MixedModel.class))
				.createSchema()
				.start();
		}
		write(a);
		Tables expected = Tables.of(this.application.database());
		String dump = this.application.dump(MappingSuite.EVERYTHING);
		write(b);
		Tables before = Tables.of(this.application.database());
		Path undo = Files.createTempDirectory("undo").resolve("undo.json");
		this.application.load(dump, LoadOptions.defaults().undoFile(undo));
		Tables.of(this.application.database()).withoutVersions().assertEqualTo(expected.withoutVersions());
		assertThat(withoutVersions(this.application.dump(MappingSuite.EVERYTHING))).isEqualTo(withoutVersions(dump));
		this.application.service().load(undo);
		FileSystemUtils.deleteRecursively(undo.getParent());
		Tables.of(this.application.database()).withoutVersions().assertEqualTo(before.withoutVersions());
	}

	private void write(List<Integer> choices) {
		MappingSuite.empty(this.application);
		MappingSuite.write(this.application, (rows) -> new MixedState(choices, rows).write());
	}

	private static String withoutVersions(String dump) {
		return dump.replaceAll("\"version\": \\d+", "");
	}

	static class TriesAndSeed implements AroundPropertyHook {

		@Override
		public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property)
				throws Throwable {
			context.attributes().setTries(Integer.getInteger("jqwik.tries", 20));
			context.attributes().setSeed(System.getProperty("jqwik.seed", "1"));
			return property.execute();
		}

	}

}
