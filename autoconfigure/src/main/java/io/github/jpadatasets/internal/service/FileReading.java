package io.github.jpadatasets.internal.service;

import java.util.List;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;

import org.springframework.core.io.Resource;

/**
 * Reads a file without loading it. Only a spreadsheet needs the database for that, whose
 * columns say how its cells are read.
 *
 * @param units the application's persistence units
 * @param options what the properties say about every load
 */
public record FileReading(Units units, LoadOptions options) {

	public void read(Resource file, DumpHandler handler) {
		if (LoadFormats.labelOfSheet(file, this.options.getCsv()) == null) {
			DumpFormats.reader(file, Limits.NONE).read(handler);
			return;
		}
		try (DumpRouter router = new DumpRouter(this.units, this.options, List.of())) {
			router.route(file).unit().read((session) -> {
				// The load gives the warnings.
				LoadFormats.reader(file, session, this.options, (warning) -> {
				}).read(handler);
				return file;
			});
		}
	}

}
