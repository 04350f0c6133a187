package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.LoadOptions;

/**
 * The library with {@link LoadOptions#bulk()}.
 */
record BulkLibrary(Library plain) implements Contender {

	static final String NAME = "bulk";

	@Override
	public String name() {
		return NAME;
	}

	@Override
	public void dump(Path folder) throws IOException {
		this.plain.dump(folder);
	}

	@Override
	public void load(Path folder) {
		Trial.expect("The warnings of a bulk load", List.of(),
				this.plain.service().load(folder.resolve(Library.FILE), LoadOptions.defaults().bulk()).warnings());
	}

}
