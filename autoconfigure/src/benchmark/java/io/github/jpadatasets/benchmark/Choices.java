package io.github.jpadatasets.benchmark;

import java.util.List;
import java.util.stream.Stream;

/**
 * What to run, from the system properties below {@code benchmark.}.
 */
record Choices(List<String> sections, List<String> contenders, int rows, int repetitions, int warmups,
		int largeRepetitions) {

	static Choices fromSystemProperties() {
		return new Choices(words("sections", Stream.of(Section.values()).map(Section::word).toList()),
				words("contenders",
						List.of(Library.NAME, Library.STAGED, Library.SAVE_AS_NEW, Library.UNDO_FILE, Library.MERGE,
								RawCopy.NAME, JpaBatches.NAME, StatelessUpserts.NAME, DbUnit.NAME, BulkLibrary.NAME,
								PgRestore.NAME, MaskedDump.NAME)),
				number("rows", 200_000, 1000), number("repetitions", 5, 1), number("warmups", 3, 0),
				number("large-repetitions", 1, 1));
	}

	boolean has(Section section) {
		return this.sections.contains(section.word());
	}

	List<Contender> among(Contender... candidates) {
		return Stream.of(candidates).filter((candidate) -> this.contenders.contains(candidate.name())).toList();
	}

	private static List<String> words(String name, List<String> known) {
		String text = property(name);
		List<String> words = text.isEmpty() ? known : List.of(text.split("\\s*,\\s*"));
		if (!known.containsAll(words)) {
			throw new IllegalArgumentException("benchmark." + name + " takes some of " + known + ", not " + text);
		}
		return words;
	}

	private static int number(String name, int standard, int least) {
		String text = property(name);
		if (text.isEmpty()) {
			return standard;
		}
		if (!text.matches("\\d{1,8}") || Integer.parseInt(text) < least) {
			throw new IllegalArgumentException(
					"benchmark." + name + " takes a whole number from " + least + " up, not " + text);
		}
		return Integer.parseInt(text);
	}

	static String property(String name) {
		return System.getProperty("benchmark." + name, "").strip();
	}

}
