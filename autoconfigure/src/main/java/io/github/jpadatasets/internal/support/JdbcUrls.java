package io.github.jpadatasets.internal.support;

import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * Reads what a JDBC URL says of its database.
 */
public final class JdbcUrls {

	private static final Pattern IN_MEMORY = Pattern.compile("jdbc:(h2:mem:|hsqldb:mem:|derby:memory:)");

	private JdbcUrls() {
	}

	/** Returns whether the database lives in this process, and ends with it. */
	public static boolean isInMemory(@Nullable String url) {
		return url != null && IN_MEMORY.matcher(url).lookingAt();
	}

}
