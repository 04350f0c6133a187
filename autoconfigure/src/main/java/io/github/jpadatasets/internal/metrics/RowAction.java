package io.github.jpadatasets.internal.metrics;

import java.util.Locale;

import io.github.jpadatasets.LoadReport;

/**
 * What a load can do to a row.
 */
enum RowAction {

	INSERTED, UPDATED, UNCHANGED, DELETED, CASCADED, NULLED;

	String tag() {
		return name().toLowerCase(Locale.ROOT);
	}

	long count(LoadReport.Counts counts) {
		return switch (this) {
			case INSERTED -> counts.inserted();
			case UPDATED -> counts.updated();
			case UNCHANGED -> counts.unchanged();
			case DELETED -> counts.deleted();
			case CASCADED -> counts.cascaded();
			case NULLED -> counts.nulled();
		};
	}

}
