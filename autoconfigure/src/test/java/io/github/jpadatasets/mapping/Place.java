package io.github.jpadatasets.mapping;

import java.util.Locale;
import java.util.TimeZone;
import java.util.function.Supplier;

import org.h2.util.DateTimeUtils;

/**
 * The default time zone and locale of a JVM.
 */
record Place(TimeZone zone, Locale locale) {

	/** An odd offset, and no daylight saving. */
	static final Place SOURCE = new Place(TimeZone.getTimeZone("Asia/Kathmandu"), Locale.US);

	/** Daylight saving, and a language in which "I" is not the capital of "i". */
	static final Place TARGET = new Place(TimeZone.getTimeZone("America/New_York"), Locale.forLanguageTag("tr-TR"));

	/** Moves the JVM here, and returns where it was. */
	Place enter() {
		Place before = new Place(TimeZone.getDefault(), Locale.getDefault());
		TimeZone.setDefault(this.zone);
		Locale.setDefault(this.locale);
		DateTimeUtils.resetCalendar();
		return before;
	}

	<T> T call(Supplier<T> work) {
		Place before = enter();
		try {
			return work.get();
		}
		finally {
			before.enter();
		}
	}

}
