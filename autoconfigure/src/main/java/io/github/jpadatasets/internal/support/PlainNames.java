package io.github.jpadatasets.internal.support;

import java.util.regex.Pattern;

/**
 * Tells names that stay inside their folder on every system from those that may not.
 */
public final class PlainNames {

	private static final Pattern PATH = Pattern.compile("\\.{0,2}|[A-Za-z]:.*|.*[/\\\\].*", Pattern.DOTALL);

	private PlainNames() {
	}

	public static boolean isPlain(String name) {
		return !PATH.matcher(name).matches() && Texts.printable(name).equals(name);
	}

	public static String refusal(String subject, String name) {
		return "The " + subject + " " + Json.show(name)
				+ " is refused: it must be a plain name that stays in its folder.";
	}

}
