package io.github.jpadatasets.internal.shell.syntax;

import java.util.List;

/**
 * One option of a command. Declare it as a constant, list it in the {@link Syntax}, and
 * ask the {@link Arguments} for it.
 *
 * @param name the long name, without dashes
 * @param shortName the letter, or a space if there is none
 * @param kind what follows the name
 * @param placeholder how help shows the value
 * @param description a few words for help
 * @param repeatable whether it may be given several times, with a value each
 */
public record Option(String name, char shortName, Kind kind, String placeholder, String description,
		boolean repeatable) {

	private static final char NO_SHORT_NAME = ' ';

	public static Option flag(String name, String description) {
		return of(name, Kind.FLAG, "", description);
	}

	public static Option text(String name, String placeholder, String description) {
		return of(name, Kind.TEXT, placeholder, description);
	}

	public static Option file(String name, String description) {
		return of(name, Kind.FILE, "FILE", description);
	}

	/** An option that takes a whole number, zero or more. */
	public static Option count(String name, String description) {
		return of(name, Kind.COUNT, "N", description);
	}

	public static Option choice(String name, List<String> choices, String description) {
		return of(name, Kind.CHOICE, String.join("|", choices), description);
	}

	private static Option of(String name, Kind kind, String placeholder, String description) {
		return new Option(name, NO_SHORT_NAME, kind, placeholder, description, false);
	}

	public Option withShortName(char letter) {
		return new Option(this.name, letter, this.kind, this.placeholder, this.description, this.repeatable);
	}

	public Option repeated() {
		return new Option(this.name, this.shortName, this.kind, this.placeholder, this.description, true);
	}

	public boolean takesValue() {
		return this.kind != Kind.FLAG;
	}

	public List<String> choices() {
		return (this.kind == Kind.CHOICE) ? List.of(this.placeholder.split("\\|")) : List.of();
	}

	/**
	 * Returns whether a word such as {@code --output} or {@code -o} names this option.
	 */
	public boolean isNamed(String word) {
		return word.equals(toString()) || (hasShortName() && word.equals("-" + this.shortName));
	}

	boolean hasShortName() {
		return this.shortName != NO_SHORT_NAME;
	}

	@Override
	public String toString() {
		return "--" + this.name;
	}

	/** What follows an option's name. */
	public enum Kind {

		FLAG, TEXT, FILE, COUNT, CHOICE

	}

}
