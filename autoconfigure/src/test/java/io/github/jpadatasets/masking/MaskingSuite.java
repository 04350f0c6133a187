package io.github.jpadatasets.masking;

import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Dumps the suite's entities under rules and properties of each test's own.
 */
public abstract class MaskingSuite extends MappingSuite {

	public static final String SECRET = "datasets.masking.secret=correct horse";

	public static final DumpOptions MASK = DumpOptions.defaults().mask();

	private static Masking current;

	public void persist(Object... entities) {
		application().inTransaction((entityManager) -> List.of(entities).forEach(entityManager::persist));
	}

	/** Starts the library with these rules. The caller closes it. */
	public TestApplication with(Masking rules, String... properties) {
		current = rules;
		return application().variant(List.of(properties), Rules.class);
	}

	public String masked(Masking rules, DatasetSpec... specs) {
		return masked(rules, MASK, specs).text();
	}

	public Result masked(Masking rules, DumpOptions options, DatasetSpec... specs) {
		try (TestApplication masking = with(rules, SECRET)) {
			return dumpOf(masking, options, specs);
		}
	}

	public static Result dumpOf(TestApplication application, DumpOptions options, DatasetSpec... specs) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		DumpReport report = application.service().dump(List.of(specs), out, options);
		return new Result(out.toString(StandardCharsets.UTF_8), report);
	}

	/** Returns the failure of a masked dump that must fail before any output. */
	public DatasetException refusal(Masking rules, DatasetSpec spec, String... properties) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TestApplication masking = with(rules, properties)) {
			DatasetException failure = catchThrowableOfType(DatasetException.class,
					() -> masking.service().dump(List.of(spec), out, MASK));
			assertThat(failure).as("the dump's failure").isNotNull();
			assertThat(out.size()).as("bytes written").isZero();
			return failure;
		}
	}

	/** Returns all that a failing dump would show in a log, causes included. */
	public String traceOf(Masking rules, DumpOptions options, DatasetSpec spec) {
		DatasetException failure = catchThrowableOfType(DatasetException.class, () -> masked(rules, options, spec));
		assertThat(failure).as("the dump's failure").isNotNull();
		StringWriter trace = new StringWriter();
		failure.printStackTrace(new PrintWriter(trace));
		return trace + " " + failure.getKey();
	}

	public LoadReport loadIntoEmptyTables(String dump) {
		empty(application());
		return application().load(dump, LoadOptions.defaults().allowMasked());
	}

	/** Returns a field of each object of a model; {@code pk} is the key. */
	public static List<Object> column(String dump, String model, String field) {
		return Dumps.objects(dump)
			.stream()
			.filter((object) -> object.get("model").toString().endsWith("." + model))
			.map((object) -> "pk".equals(field) ? object.get("pk") : Dumps.fields(object).get(field))
			.toList();
	}

	public static Object filterOf(String dump) {
		return ((Map<?, ?>) ((List<?>) ((Map<?, ?>) Json.parse(dump)).get("specs")).get(0)).get("filter");
	}

	public record Result(String text, DumpReport report) {
	}

	@Configuration(proxyBeanMethods = false)
	static class Rules {

		@Bean
		Masking masking() {
			return current;
		}

	}

}
