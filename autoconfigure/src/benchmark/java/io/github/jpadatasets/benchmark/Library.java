package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.core.io.FileSystemResource;

/**
 * This library, through its public service and with no tuning.
 */
record Library(String name, DatasetService service, List<DatasetSpec> specs) implements Contender {

	static final String NAME = "datasets";

	static final String SAVE_AS_NEW = "save-as-new";

	static final String STAGED = "datasets-staged";

	static final String UNDO_FILE = "undo-file";

	static final String MERGE = "merge";

	static final String FILE = "dump.json";

	static Library of(TestApplication application, Class<?>... models) {
		return new Library(NAME, application.service(), List.of(DatasetSpec.of(models)));
	}

	Library deletingMissing() {
		return new Library(this.name, this.service, this.specs.stream().map(DatasetSpec::deleteMissing).toList());
	}

	Library savingAsNew() {
		return new Library(SAVE_AS_NEW, this.service, this.specs.stream().map(DatasetSpec::saveAsNew).toList());
	}

	Library merging() {
		return new Library(MERGE, this.service, this.specs);
	}

	void merge(Path folder, Path base) {
		this.service.load(folder.resolve(FILE),
				LoadOptions.defaults().base(new FileSystemResource(base.resolve(FILE))));
	}

	/** Reads a stream, which rules the shortcut out, as most mappings and specs do. */
	Library staged() {
		return new Library(STAGED, this.service, this.specs);
	}

	Library keepingUndoFile() {
		return new Library(UNDO_FILE, this.service, this.specs);
	}

	@Override
	public void dump(Path folder) throws IOException {
		// Given a Path, the service would also wait for the disk, which no rival does.
		try (OutputStream out = Contender.write(folder.resolve(FILE))) {
			this.service.dump(this.specs, out);
		}
	}

	@Override
	public void load(Path folder) throws IOException {
		if (STAGED.equals(this.name)) {
			try (InputStream in = Files.newInputStream(folder.resolve(FILE))) {
				this.service.load(in);
			}
		}
		else if (UNDO_FILE.equals(this.name)) {
			Path undo = folder.resolve("undo.json");
			this.service.load(folder.resolve(FILE), LoadOptions.defaults().undoFile(undo));
			Files.delete(undo);
		}
		else {
			this.service.load(folder.resolve(FILE));
		}
	}

	@Override
	public void reload(Path folder) throws IOException {
		load(folder);
	}

}
