package io.github.jpadatasets.memory;

import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.EachDatabase;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static io.github.jpadatasets.memory.Site.PAGES;
import static io.github.jpadatasets.memory.Site.dump;
import static io.github.jpadatasets.memory.Site.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Runs a class's tests on each database, with empty tables. All subclasses share one
 * application for each.
 */
@ParameterizedClass
@EachDatabase
abstract class MemorySuite {

	static final LoadOptions STAGING = LoadOptions.defaults().merge("staging");

	static final LoadOptions BOTH = STAGING.onConflict("added", Answer.BOTH);

	private static final Map<Engine, TestApplication> APPLICATIONS = new EnumMap<>(Engine.class);

	@Parameter
	Engine engine;

	TestApplication application() {
		return APPLICATIONS.computeIfAbsent(this.engine,
				(key) -> TestApplication.on(key.create(), MappingSuite.entitiesIn(Site.class))
					.createSchema()
					.properties("datasets.merge.initialize-schema=always")
					.start());
	}

	@BeforeEach
	void empty() {
		MappingSuite.empty(application());
	}

	LoadReport load(String dump) {
		return application().load(dump);
	}

	LoadReport merge(String dump) {
		return merge(dump, STAGING);
	}

	LoadReport merge(String dump, LoadOptions options) {
		return application().load(dump, options);
	}

	/** Returns the failure of a load that changes nothing. */
	DatasetException refusalOf(String dump, LoadOptions options) {
		List<String> before = state();
		DatasetException refusal = catchThrowableOfType(DatasetException.class, () -> merge(dump, options));
		assertThat(refusal).as("the failure").isNotNull();
		assertThat(state()).isEqualTo(before);
		return refusal;
	}

	/** Returns the open conflicts, each as its kind, label and id. */
	List<String> conflictsOf(String dump, LoadOptions options) {
		DatasetException refusal = refusalOf(dump, options);
		assertThat(refusal.getConflicts()).as(refusal.getMessage()).isNotEmpty();
		return refusal.getConflicts()
			.stream()
			.map((conflict) -> conflict.kind() + " " + conflict.model() + " " + conflict.key())
			.distinct()
			.toList();
	}

	static Resource file(String dump) {
		return new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8));
	}

	void sql(String... statements) {
		List.of(statements).forEach(application().jdbc()::execute);
	}

	void storePage(long id, String title) {
		load(dump("{'model': 'memory.page'}", page(id, title)));
	}

	/** Merges the source's page 13 beside the target's own, and returns its id here. */
	long renumberPage() {
		storePage(13, "ours");
		merge(dump(PAGES, page(1, "home"), page(13, "theirs")), BOTH);
		return idOf("theirs");
	}

	long idOf(String title) {
		return application().jdbc().queryForObject("select id from page where title = ?", Long.class, title);
	}

	boolean hasMemoryTable() {
		return catchThrowable(() -> query("select count(*) from datasets_merge")) == null;
	}

	List<String> entries() {
		return hasMemoryTable() ? query("select * from datasets_merge order by merge_name, model, local_id")
				: List.of();
	}

	/** Returns the rows that the tests change, and the memory. */
	List<String> state() {
		return Stream
			.concat(Stream.of("page", "section", "tag", "country", "ticket")
				.flatMap((table) -> query("select * from " + table).stream().sorted()), entries().stream())
			.toList();
	}

	/** Returns a query's rows, each as its values with spaces between them. */
	List<String> query(String sql) {
		return application().jdbc().query(sql, (row, number) -> {
			StringJoiner values = new StringJoiner(" ");
			for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
				values.add(row.getString(i));
			}
			return values.toString();
		});
	}

}
