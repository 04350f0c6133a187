package io.github.jpadatasets.internal.dialect;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

import org.jspecify.annotations.Nullable;

/**
 * Lets the database work on one chunk while the calling thread prepares the next. There is at most one
 * such statement, and every other waits for it, so the connection sees them all in order.
 */
final class Background {

	private @Nullable CompletableFuture<?> running;

	/** Starts work. What it throws comes out of the next {@link #await()}. */
	void start(Runnable work) {
		await();
		this.running = CompletableFuture.runAsync(work, (task) -> {
			Thread thread = new Thread(task, "datasets-writer");
			thread.setDaemon(true);
			thread.start();
		});
	}

	void await() {
		CompletableFuture<?> work = this.running;
		this.running = null;
		try {
			if (work != null) {
				work.join();
			}
		}
		catch (CompletionException ex) {
			throw (ex.getCause() instanceof RuntimeException cause) ? cause : ex;
		}
	}

	/** Waits without regard to the outcome, as before a rollback. */
	void settle() {
		try {
			await();
		}
		catch (RuntimeException ex) {
			// An earlier failure is on its way to the caller.
		}
	}

}
