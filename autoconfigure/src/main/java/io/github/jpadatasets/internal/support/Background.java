package io.github.jpadatasets.internal.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

import org.jspecify.annotations.Nullable;

/**
 * Works on one chunk while the calling thread prepares the next. Chunks run one at a
 * time, in order.
 */
public final class Background {

	private @Nullable CompletableFuture<?> running;

	/** Starts work. What it throws comes out of the next {@link #await()}. */
	public void start(Runnable work) {
		await();
		this.running = CompletableFuture.runAsync(Advice.spelledAsHere(work), (task) -> {
			Thread thread = new Thread(task, "datasets-writer");
			thread.setDaemon(true);
			thread.start();
		});
	}

	public boolean isBusy() {
		return this.running != null && !this.running.isDone();
	}

	public void await() {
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
	public void settle() {
		try {
			await();
		}
		catch (RuntimeException ex) {
			// An earlier failure is on its way to the caller.
		}
	}

}
