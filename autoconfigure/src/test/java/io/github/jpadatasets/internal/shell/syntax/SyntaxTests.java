package io.github.jpadatasets.internal.shell.syntax;

import java.util.List;

import io.github.jpadatasets.DatasetUsageException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class SyntaxTests {

	private static final Option OUTPUT = Option.file("output", "Where to").withShortName('o');

	private static final Option LEVEL = Option.choice("level", List.of("1", "2"), "How much").withShortName('v');

	private static final Option LIMIT = Option.count("limit", "How many");

	private static final Option RENAME = Option.text("rename", "OLD=NEW", "Rename").repeated();

	private static final Option DRY_RUN = Option.flag("dry-run", "Pretend");

	private static final Syntax SYNTAX = Syntax.of("move all", "Move things")
		.operands("FILE [FILE]", 1, 2)
		.with(OUTPUT, LEVEL, LIMIT, RENAME, DRY_RUN)
		.writesUnless(DRY_RUN);

	@ParameterizedTest
	@ValueSource(strings = { "a -o f", "a -of", "a -o=f", "--output f a", "--output=f a" })
	void readsEverySpellingOfAValue(String line) {
		assertThat(parse(line).value(OUTPUT)).contains("f");
		assertThat(parse(line).operands()).containsExactly("a");
	}

	@Test
	void attachedValueAndFlagLeaveTheNextWordAlone() {
		Arguments arguments = parse("-v2 pages --dry-run districts:42,43");
		assertThat(arguments.count(LEVEL)).contains(2L);
		assertThat(arguments.operands()).containsExactly("pages", "districts:42,43");
	}

	@Test
	void loneDashIsAWord() {
		assertThat(parse("- -o -").operands()).containsExactly("-");
		assertThat(parse("- -o -").value(OUTPUT)).contains("-");
	}

	@Test
	void twoDashesEndTheOptions() {
		assertThat(parse("-- --dry-run -o").operands()).containsExactly("--dry-run", "-o");
		assertThat(parse("-- --dry-run").has(DRY_RUN)).isFalse();
	}

	@Test
	void repeatableOptionKeepsItsValuesInOrder() {
		assertThat(parse("a --rename x.b=x.c --rename=x.a=x.d").values(RENAME)).containsExactly("x.b=x.c", "x.a=x.d");
	}

	@Test
	void knowsWhetherAnInvocationWrites() {
		assertThat(SYNTAX.readsOnly()).accepts(parse("a --dry-run")).rejects(parse("a"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			a --dryrun          | Unknown option --dryrun. Did you mean "--dry-run"?
			a --nope=1          | Unknown option --nope. Known: --output, --level
			a --server.port=1   | A property is set when the application starts
			a --dry-run=false   | --dry-run takes no value.
			a -o                | --output needs a value
			a -o --dry-run      | --output needs a value
			a --output=         | --output needs a value
			a -o x -o y         | --output is given twice.
			a --limit -1        | --limit takes a whole number, zero or more, not "-1".
			a --limit 1e3       | --limit takes a whole number
			a --limit 99999999999999999999 | --limit takes a whole number
			-v a                | --level takes one of 1, 2, not "a".
			--dry-run           | move all needs FILE [FILE]
			a b c               | Unexpected argument "c".
			""")
	void refusesWhatDoesNotFit(String line, String message) {
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> parse(line))
			.withMessageContaining(message)
			.withMessageEndingWith("\nUsage: move all FILE [FILE] [options]");
	}

	@Test
	void helpNeedsNoOperands() {
		assertThat(parse("-h").has(Syntax.HELP)).isTrue();
		assertThat(SYNTAX.help()).isEqualTo("""
				Usage: move all FILE [FILE] [options]

				Move things.

				  -o, --output FILE     Where to
				  -v, --level 1|2       How much
				      --limit N         How many
				      --rename OLD=NEW  Rename (repeatable)
				      --dry-run         Pretend
				      --debug           Show logs and stack traces
				  -h, --help            Show this help""");
	}

	private static Arguments parse(String line) {
		return SYNTAX.parse(List.of(line.split(" ")));
	}

}
