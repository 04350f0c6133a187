package io.github.jpadatasets.internal.format;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

/**
 * Takes what an undo file has beyond a dump. Its rows from before the load are that
 * dump's objects.
 *
 * @param database is called first, with the name of the database that the load went into
 * @param after takes each row as the load left it
 * @param memory takes each change to the memory of merges
 */
public record UndoHandler(Consumer<String> database, Consumer<DumpObject> after,
		Consumer<Map<String, @Nullable Object>> memory) {

	/** Returns a handler that changes each row before this one gets it. */
	public UndoHandler through(UnaryOperator<DumpObject> change) {
		return new UndoHandler(this.database, (object) -> this.after.accept(change.apply(object)), this.memory);
	}

}
