package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import org.jline.terminal.spi.SystemStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ConfirmationTests {

	private static final Syntax SYNTAX = Syntax.of("erase", "Erase").with(Invocation.YES);

	@ParameterizedTest
	@ValueSource(strings = { "y\n", "YES\r\n" })
	void goesOnWhenThePersonAgrees(String answer) {
		Screen screen = new Screen(answer, SystemStream.Input);
		confirm(screen);
		assertThat(screen.err()).isEqualTo("3 rows will go.\nGo on? [y/N] ");
		assertThat(screen.out()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "\n", "n\n", "yesterday\n" })
	void anyOtherAnswerIsNo(String answer) {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> confirm(new Screen(answer, SystemStream.Input)))
			.withMessage("Not confirmed. Nothing was changed.");
	}

	@Test
	void scriptNeedsTheFlag() {
		Screen screen = new Screen("y\n");
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> confirm(screen))
			.withMessageContaining("Add --yes");
		confirm(screen, "--yes");
		assertThat(screen.err()).isEmpty();
	}

	private static void confirm(Screen screen, String... words) {
		new Invocation(SYNTAX.parse(List.of(words)), screen.console()).confirm(() -> "3 rows will go.");
	}

}
