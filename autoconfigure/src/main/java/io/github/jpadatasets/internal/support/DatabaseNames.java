package io.github.jpadatasets.internal.support;

import java.sql.Connection;
import java.sql.SQLException;

/**
 * Names a database for people.
 */
public final class DatabaseNames {

	private DatabaseNames() {
	}

	/** Returns the connection's URL, without anything that could hold credentials. */
	public static String of(Connection connection) throws SQLException {
		return withoutCredentials(String.valueOf(connection.getMetaData().getURL()));
	}

	static String withoutCredentials(String url) {
		return Texts.printable(url.replaceFirst("//[^/?;]*@", "//")
			.replaceFirst("^(jdbc:oracle:\\w+:).*@", "$1@")
			.replaceAll(
					"(?i)\\((user|password\\d?)=[^,)]*\\)|,(user|password\\d?)=[^,)]*|(?<=\\()(user|password\\d?)=[^,)]*,",
					"")
			.replaceFirst("([?;]|:\\w+=).*", ""));
	}

}
