package io.github.jpadatasets.internal.shell.console;

import java.util.Timer;
import java.util.TimerTask;

import org.jline.terminal.spi.SystemStream;

/**
 * Shows the running step on a terminal's standard error once work has taken a second. It
 * draws from a thread of its own, since a long statement reports nothing.
 */
public final class ProgressBar implements AutoCloseable {

	private static final long DELAY_MILLIS = 1000;

	private static final long REDRAW_MILLIS = 200;

	private final Console console;

	private final Timer timer = new Timer("datasets-progress", true);

	private volatile Progress progress = new Progress("Starting", 0, -1, System.nanoTime());

	private boolean closed;

	public ProgressBar(Console console) {
		this.console = console;
	}

	public void show() {
		this.timer.schedule(new TimerTask() {

			@Override
			public void run() {
				draw();
			}

		}, DELAY_MILLIS, REDRAW_MILLIS);
	}

	public void update(String step, long rows, double fraction) {
		this.progress = this.progress.next(step, rows, fraction, System.nanoTime());
	}

	synchronized void draw() {
		Terminals terminals = this.console.terminals();
		if (!this.closed && terminals.isTerminal(SystemStream.Error)) {
			// A line that fills the last column wraps, and cannot be drawn over
			this.console.showStatus(this.progress.describe(System.nanoTime(), terminals.width() - 1));
		}
	}

	@Override
	public synchronized void close() {
		this.closed = true;
		this.timer.cancel();
		this.console.showStatus("");
	}

}
