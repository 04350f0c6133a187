package io.github.jpadatasets.behaviour;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.atlas.Chapter;
import io.github.jpadatasets.testsupport.atlas.Editor;
import io.github.jpadatasets.testsupport.atlas.Guide;
import io.github.jpadatasets.testsupport.atlas.Language;
import io.github.jpadatasets.testsupport.atlas.Paragraph;
import io.github.jpadatasets.testsupport.atlas.Region;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.util.Assert;

import static io.github.jpadatasets.behaviour.Dumps.identities;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Datasets as beans declare them, and their arguments.
 */
abstract class DeclarationSuite extends AtlasSuite {

	@BeforeEach
	void declareDatasets() {
		storeGuides();
		useBeans(Datasets.class);
	}

	@Test
	void specBeansFormADatasetByOrderThenDeclaration() {
		assertThat(identities(dumpOf("guides:2"))).containsExactly("atlas.guide 2", "atlas.paragraph 211",
				"atlas.chapter 21");
	}

	@Test
	void aSpecBeanWithoutADatasetGoesByItsBeanName() {
		assertThat(identities(dumpOf("languages"))).containsExactly("atlas.language de", "atlas.language en");
	}

	@Test
	void theRegistryListsDatasetsWithTheirModels() {
		DatasetRegistry registry = this.application.context().getBean(DatasetRegistry.class);
		assertThat(registry.getDatasets()).extracting(Dataset::getName)
			.containsExactlyInAnyOrder("guides", "languages", "since", "slugs", "region", "masked");
		Dataset guides = registry.findDataset("guides").orElseThrow();
		assertThat(guides.takesArguments()).isTrue();
		assertThat(registry.getLabels(guides)).containsExactly("atlas.guide", "atlas.paragraph", "atlas.chapter");
		assertThat(registry.findDataset("region").orElseThrow().getDescription()).isEqualTo("One region");
		assertThat(registry.getLabels()).hasSize(13).isSorted().contains("atlas.museum");
		assertThat(registry.resolve("guides:1,2")).hasSize(3).allMatch(DatasetSpec::isDeleteMissing);
	}

	@Test
	void argumentsAreConvertedToTheTypeOfTheField() {
		assertThat(JsonValues.specsOf(dumpOf("guides:2,1")).get(0)).containsEntry("filter",
				Map.of("pk__in", List.of(2L, 1L)));
		assertThat(identities(dumpOf("since:2024-01-01"))).containsExactly("atlas.guide 2");
		assertThat(identities(dumpOf("slugs:food,rail"))).containsExactly("atlas.topic 2", "atlas.topic 3");
	}

	@Test
	void aDatasetBeanComputesItsSpecsFromTheArguments() {
		assertThat(identities(dumpOf("region:Alps"))).containsExactly("atlas.region 2");
	}

	@ParameterizedTest
	@ValueSource(strings = { "guides", "guides:", "guides:1,x", "guides:1.5", "guides:1,,2",
			"guides:99999999999999999999", "languages:de", "masked:1", "since:2024-01-01,2024-02-01", "since:yesterday",
			"region", "region:Alps,Baltic", "atlas:1", "atlas.guide:one" })
	void missingSurplusOrUnconvertibleArgumentsAreAUsageError(String request) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> this.service.dump(request, out))
			.withMessageContaining(request.split(":")[0]);
		assertThat(out.size()).isZero();
	}

	@Test
	void aSpecWithThePlaceholderCannotBeDumpedWithoutArguments() {
		assertThatExceptionOfType(DatasetUsageException.class)
			.isThrownBy(() -> dumpOf(DatasetSpec.of(Guide.class).filter("pk__in", DatasetSpec.ARGUMENTS)));
	}

	@Test
	void anUnknownDatasetListsTheKnownOnes() {
		assertThatExceptionOfType(DatasetUsageException.class).isThrownBy(() -> dumpOf("nonsense"))
			.withMessageContainingAll("nonsense", "guides", "languages", "masked");
	}

	@Test
	void anAppOrLabelIsADatasetThatDeletesOnlyWhenAsked() {
		assertThat(JsonValues.specsOf(dumpOf("Atlas.Topic"))).containsExactly(Map.of("model", "atlas.topic"));
		assertThat(dumpOf("atlas")).contains("atlas.paragraph").doesNotContain("delete_missing");
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		this.service.dumpDatasets(List.of("atlas.topic", "languages"), out, DumpOptions.defaults().deleteMissing());
		assertThat(JsonValues.specsOf(out.toString(StandardCharsets.UTF_8)))
			.containsExactly(Map.of("model", "atlas.topic", "delete_missing", true), Map.of("model", "atlas.language"));
	}

	@Test
	void anAppListsParentsBeforeChildren() {
		assertThat(JsonValues.specsOf(dumpOf(DatasetSpec.ofApp("atlas")))).extracting((spec) -> spec.get("model"))
			.doesNotHaveDuplicates()
			.containsSubsequence("atlas.region", "atlas.guide", "atlas.chapter", "atlas.paragraph")
			.containsSubsequence("atlas.language", "atlas.guide", "atlas.photo", "atlas.paragraph")
			.containsSubsequence("atlas.topic", "atlas.guide", "atlas.contract");
	}

	@Test
	void severalClassesStandForOneSpecEach() {
		assertThat(JsonValues.specsOf(dumpOf(DatasetSpec.of(Topic.class, Region.class).deleteMissing())))
			.containsExactly(Map.of("model", "atlas.topic", "delete_missing", true),
					Map.of("model", "atlas.region", "delete_missing", true));
	}

	@Test
	void specsThatSelectNoModelAreRefused() {
		assertMentions(refused(() -> dumpOf(DatasetSpec.of(String.class))), "String");
		assertMentions(refused(() -> dumpOf(DatasetSpec.ofApp("atlaz"))), "atlaz", "atlas");
		assertMentions(refused(() -> dumpOf(DatasetSpec.ofLabel("atlas.giude"))), "atlas.guide");
	}

	@Test
	void aSpecThatCouldNotBeLoadedIsNotDumped() {
		DatasetSpec guides = DatasetSpec.of(Guide.class);
		assertMentions(refused(() -> dumpOf(guides.deferValues("titel"))), "titel", "title");
		assertMentions(refused(() -> dumpOf(guides.ignoreMissingM2m("title"))), "title");
		assertMentions(refused(() -> dumpOf(guides.saveAsNew().deleteMissingMapped("region__in", Region.class))),
				"region__in");
	}

	@Test
	void aDatasetsMapperAppliesToItsDump() {
		assertThat(dumpOf("masked")).contains("Anonymous").doesNotContain("Editor\"");
	}

	@Test
	void theSpecsOfADumpSelectTheSameDumpAgain() {
		String dump = dumpOf("guides:1");
		List<DatasetSpec> specs = DatasetSpec.fromJson(JsonValues.write(JsonValues.specsOf(dump)));
		assertThat(dumpOf(specs.toArray(DatasetSpec[]::new))).isEqualTo(dump);
	}

	@Configuration(proxyBeanMethods = false)
	static class Datasets {

		@Bean
		DatasetSpec paragraphs() {
			return inGuides(Paragraph.class, "chapter__guide__in");
		}

		@Bean
		DatasetSpec chapters() {
			return inGuides(Chapter.class, "guide__in");
		}

		@Bean
		@Order(1)
		DatasetSpec guideSpec() {
			return inGuides(Guide.class, "pk__in");
		}

		@Bean
		DatasetSpec languages() {
			return DatasetSpec.of(Language.class);
		}

		@Bean
		DatasetSpec since() {
			return DatasetSpec.of(Guide.class).filter("published_on__gte", DatasetSpec.ARGUMENTS);
		}

		@Bean
		DatasetSpec slugs() {
			return DatasetSpec.of(Topic.class).filter("slug__in", DatasetSpec.ARGUMENTS);
		}

		@Bean
		Dataset oneRegion() {
			return Dataset.named("region").description("One region").specs((arguments) -> {
				Assert.isTrue(arguments.size() == 1, "Give one name");
				return List.of(DatasetSpec.of(Region.class).filter("name", arguments.get(0)));
			});
		}

		@Bean
		Dataset maskedEditors() {
			return Dataset.named("masked")
				.specs(DatasetSpec.of(Editor.class))
				.mapper(Editor.class, (editor) -> editor.with("full_name", "Anonymous"));
		}

		private static DatasetSpec inGuides(Class<?> model, String path) {
			return DatasetSpec.of(model).dataset("guides").filter(path, DatasetSpec.ARGUMENTS).deleteMissing();
		}

	}

}
