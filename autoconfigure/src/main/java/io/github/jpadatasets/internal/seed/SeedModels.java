package io.github.jpadatasets.internal.seed;

import java.util.stream.Stream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.service.FileReading;
import io.github.jpadatasets.internal.service.UnitTransactions;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.signature.Renames;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Says what the labels of seed files mean.
 *
 * @param units the application's persistence units
 * @param options what holds for every load, such as its renames
 */
public record SeedModels(Units units, LoadOptions options) {

	void read(Resource file, DumpHandler handler) {
		new FileReading(this.units, this.options).read(file, handler);
	}

	@Nullable ModelPlan find(String label) {
		return this.units.all()
			.stream()
			.flatMap((unit) -> Stream.ofNullable(find(unit, label)))
			.findFirst()
			.orElse(null);
	}

	/** A file that no unit can take goes to the first, and is refused when it loads. */
	String unitOf(PlainDump dump) {
		return this.units.all()
			.stream()
			.filter((unit) -> dump.labels().stream().allMatch((label) -> find(unit, label) != null))
			.findFirst()
			.orElseGet(() -> this.units.all().get(0))
			.name();
	}

	private @Nullable ModelPlan find(UnitTransactions unit, String label) {
		return unit.unit().models().find(Renames.labelAfter(this.options.getRenames(), label));
	}

}
