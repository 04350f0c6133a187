package io.github.jpadatasets.internal.shell.console;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

import org.jline.utils.Signals;

/**
 * While open, turns Ctrl-C into a request that the work polls. The working thread is
 * never interrupted, since that would close H2's database file.
 */
public final class CtrlC implements BooleanSupplier, AutoCloseable {

	private static final String SIGNAL = "INT";

	private static final int KILLED_BY_SIGINT = 130;

	private final Console console;

	private final AtomicBoolean pressed = new AtomicBoolean();

	private final Object previousHandler;

	public CtrlC(Console console) {
		this.console = console;
		this.previousHandler = Signals.register(SIGNAL, this::onSignal);
	}

	private void onSignal() {
		if (this.pressed.getAndSet(true)) {
			// The way out of a read from a silent pipe, which nothing can cancel
			System.exit(KILLED_BY_SIGINT);
		}
		this.console.markInterrupted();
		this.console.note("Cancelling. Press Ctrl-C again to quit without waiting.");
	}

	@Override
	public boolean getAsBoolean() {
		return this.pressed.get();
	}

	@Override
	public void close() {
		Signals.unregister(SIGNAL, this.previousHandler);
	}

}
