package io.github.jpadatasets.sample.world;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetSpec;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The datasets {@code districts:IDS} and {@code district-copy:IDS}.
 */
@Configuration(proxyBeanMethods = false)
class WorldDatasets {

	@Bean
	DatasetSpec districtSpec() {
		return DatasetSpec.of(District.class)
			.dataset("districts")
			.filter("pk__in", DatasetSpec.ARGUMENTS)
			.deleteMissing();
	}

	@Bean
	DatasetSpec exerciseSpec() {
		return DatasetSpec.of(Exercise.class)
			.dataset("districts")
			.filter("district__in", DatasetSpec.ARGUMENTS)
			.deleteMissing();
	}

	@Bean
	DatasetSpec pluginSpec() {
		return DatasetSpec.ofDerived(ExercisePlugin.class)
			.dataset("districts")
			.filter("parent__district__in", DatasetSpec.ARGUMENTS)
			.deleteMissing();
	}

	/** The mapped deletions look at the copy's rows, so the original's rows stay. */
	@Bean
	Dataset districtCopy() {
		DatasetSpec districts = DatasetSpec.of(District.class).filter("pk__in", DatasetSpec.ARGUMENTS).saveAsNew();
		DatasetSpec exercises = DatasetSpec.of(Exercise.class)
			.filter("district__in", DatasetSpec.ARGUMENTS)
			.saveAsNew()
			.deleteMissingMapped("district__in", District.class);
		DatasetSpec plugins = DatasetSpec.ofDerived(ExercisePlugin.class)
			.filter("parent__district__in", DatasetSpec.ARGUMENTS)
			.saveAsNew()
			.deleteMissingMapped("parent__district__in", District.class);
		return Dataset.named("district-copy")
			.description("Copies of districts, with everything below them")
			.specs(districts, exercises, plugins)
			.mapper(District.class, (district) -> district.with("name", district.fields().get("name") + " (copy)"));
	}

}
