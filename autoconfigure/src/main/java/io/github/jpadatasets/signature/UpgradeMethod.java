package io.github.jpadatasets.signature;

import java.util.Locale;

/**
 * How an app's schema is kept up to date.
 */
public enum UpgradeMethod {

	/**
	 * By migrations: those of Flyway or Liquibase, or Django's.
	 */
	MIGRATIONS,

	/**
	 * By django-evolution's evolutions. Only ever read.
	 */
	EVOLUTIONS;

	String toJson() {
		return name().toLowerCase(Locale.ROOT);
	}

}
