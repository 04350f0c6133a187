package io.github.jpadatasets.behaviour;

import java.io.ByteArrayInputStream;
import java.util.Collections;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.gzip;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static io.github.jpadatasets.behaviour.Dumps.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

/**
 * Each limit lets a file below it through, and names its property past it.
 */
abstract class LimitSuite extends AtlasSuite {

	static Stream<Arguments> limits() {
		return Stream.of(limit("nesting-depth", "20", LimitSuite::nested, 10, 30),
				limit("value-size", "4KB", (size) -> survey("field_notes", "'" + "x".repeat(size) + "'"), 3000, 5000),
				limit("number-length", "30", LimitSuite::longNumber, 20, 40),
				limit("specs", "5", LimitSuite::manySpecs, 5, 6),
				limit("filter-depth", "5", LimitSuite::deepFilter, 3, 7),
				limit("unpacked-size", "64KB", (size) -> survey("head_count", " ".repeat(size) + "1"), 60_000, 70_000));
	}

	@ParameterizedTest
	@MethodSource("limits")
	void aLimitFollowsItsProperty(String property, String limit, String below, String above) {
		useProperties(property + "=" + limit);
		assertMentions(refused(() -> load(gzip(utf8(above)))), property);
		assertThatCode(() -> load(gzip(utf8(below)))).doesNotThrowAnyException();
		use(sharedApplication());
		assertThatCode(() -> load(gzip(utf8(above)))).doesNotThrowAnyException();
	}

	@Test
	void theDefaultLimitsStopAbsurdFiles() {
		assertMentions(refused(nested(100_000)), "nesting-depth");
		assertMentions(refused(longNumber(1_000_000)), "number-length");
		assertMentions(refused(manySpecs(200_000)), "limits.specs");
		assertMentions(refused(deepFilter(5000)), "filter-depth");
	}

	@Test
	void aNumberInQuotesIsBoundToo() {
		assertThat(refused(survey("entry_fee", "'" + "1".repeat(2_000_000) + "'")).getMessage()).hasSizeLessThan(1000);
	}

	@Test
	void theSizeOfAJsonValueCountsAllItsParts() {
		useProperties("datasets.load.limits.value-size=4KB");
		assertMentions(refused(survey("extra_data", "[" + "'xxxxxxxx', ".repeat(100_000) + "1]")), "value-size");
	}

	@Test
	void anOversizedValueIsRefusedLongBeforeItsEnd() {
		useProperties("datasets.load.limits.value-size=4KB");
		ByteArrayInputStream in = new ByteArrayInputStream(
				utf8(survey("field_notes", "'" + "x".repeat(8_000_000) + "'")));
		assertMentions(refused(() -> this.service.load(in)), "value-size");
		assertThat(in.available()).isGreaterThan(4_000_000);
	}

	private static Arguments limit(String name, String limit, IntFunction<String> dump, int below, int above) {
		return Arguments.argumentSet(name, "datasets.load.limits." + name, limit, dump.apply(below), dump.apply(above));
	}

	private static String nested(int depth) {
		return survey("extra_data", "[".repeat(depth) + "]".repeat(depth));
	}

	private static String longNumber(int digits) {
		return survey("extra_data", "1".repeat(digits));
	}

	private static String manySpecs(int count) {
		return dump(upsert(Collections.nCopies(count, "atlas.region").toArray(String[]::new)));
	}

	private static String deepFilter(int depth) {
		return dump(sync("atlas.region", Map.of("parent__".repeat(depth) + "name", "x")));
	}

}
