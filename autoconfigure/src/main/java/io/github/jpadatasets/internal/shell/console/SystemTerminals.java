package io.github.jpadatasets.internal.shell.console;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;

import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Asks the operating system, through JLine's native library. {@code System.console()}
 * cannot tell the streams apart.
 */
final class SystemTerminals implements Terminals {

	private static final Supplier<Optional<TerminalProvider>> PROVIDER = SingletonSupplier.of(SystemTerminals::load);

	private static Optional<TerminalProvider> load() {
		try {
			TerminalProvider provider = TerminalProvider.load("jni");
			provider.isSystemStream(SystemStream.Error);
			return Optional.of(provider);
		}
		catch (IOException | RuntimeException | LinkageError ex) {
			// No native library for this platform, or nowhere to unpack it
			return Optional.empty();
		}
	}

	@Override
	public boolean isTerminal(SystemStream stream) {
		return PROVIDER.get().map((provider) -> provider.isSystemStream(stream)).orElse(System.console() != null);
	}

	@Override
	public int width() {
		return PROVIDER.get()
			.map((provider) -> provider.systemStreamWidth(SystemStream.Error))
			.filter((columns) -> columns > 0)
			.orElse(Terminals.super.width());
	}

	@Override
	public boolean showsColour() {
		return !StringUtils.hasLength(System.getenv("NO_COLOR")) && !"dumb".equals(System.getenv("TERM"))
				&& Terminals.super.showsColour();
	}

}
