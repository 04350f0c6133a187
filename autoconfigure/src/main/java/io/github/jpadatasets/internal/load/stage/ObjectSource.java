package io.github.jpadatasets.internal.load.stage;

import java.util.List;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.internal.format.DumpObject;

/**
 * Gives the specs and objects to stage, under today's names.
 */
@FunctionalInterface
public interface ObjectSource {

	/** Returns the number of objects. */
	long read(Consumer<List<DatasetSpec>> specs, Consumer<DumpObject> objects);

}
