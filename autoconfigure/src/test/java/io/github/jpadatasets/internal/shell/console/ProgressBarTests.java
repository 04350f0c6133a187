package io.github.jpadatasets.internal.shell.console;

import org.jline.terminal.spi.SystemStream;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ProgressBarTests {

	private static final long SECOND = 1_000_000_000L;

	@Test
	void showsStepRowsRateAndTimeLeft() {
		assertThat(new Progress("Reading", 50_000, 0.25, 0).describe(25 * SECOND, 79))
			.isEqualTo("Reading [#####---------------] 25%  50,000 rows  2,000/s  1:15 left");
	}

	@Test
	void showsTimeSpentWhereTheEndIsUnknown() {
		assertThat(new Progress("Deleting", 0, -1, 0).describe(3 * SECOND, 79)).isEqualTo("Deleting  0:03 so far");
	}

	@Test
	void timesEachStepFromItsOwnStart() {
		Progress reading = new Progress("Reading", 0, 0, 0).next("Reading", 10, 0.5, SECOND);
		assertThat(reading.startNanos()).isZero();
		assertThat(reading.next("Inserting", 10, 0, 2 * SECOND).startNanos()).isEqualTo(2 * SECOND);
	}

	@Test
	void neverWraps() {
		for (int width = 0; width < 130; width++) {
			assertThat(new Progress("Inserting world.exercise_plugin", 1_234_567, 0.5, 0).describe(SECOND, width))
				.hasSizeLessThanOrEqualTo(width);
		}
	}

	@Test
	void makesWayForMessagesAndIsErasedAtTheEnd() {
		Screen screen = new Screen("", SystemStream.Error);
		try (ProgressBar bar = new ProgressBar(screen.console())) {
			bar.update("Reading", 0, -1);
			bar.draw();
			screen.console().note("Done reading");
			bar.draw();
		}
		assertThat(screen.err()).matches("\rReading[^\r]+\r +\rDone reading\n\rReading[^\r]+\r +\r");
		assertThat(screen.out()).isEmpty();
	}

	@Test
	void isNotDrawnIntoAFile() {
		Screen screen = new Screen("", SystemStream.Output);
		try (ProgressBar bar = new ProgressBar(screen.console())) {
			bar.draw();
		}
		assertThat(screen.err()).isEmpty();
	}

}
