package io.github.jpadatasets.sample;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.forks.Database;
import io.github.jpadatasets.sample.world.DistrictCopier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.NONE,
		properties = "spring.datasource.url=" + SampleDatasetsTests.URL)
class SampleDatasetsTests {

	static final String URL = "jdbc:h2:mem:sample;DB_CLOSE_DELAY=-1";

	private final Database database = new Database(URL, "sa");

	@Autowired
	private DatasetService service;

	@Autowired
	private DistrictCopier copier;

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					districts:42,43 | delete from world_exercise where id = 3; insert into world_image values (90, 2, 30, '/x.jpg', null)
					pages           | delete from pages_page where id = 4; insert into pages_page values (90, 1, '/x/', 'Contact', 30)
					articles        | delete from articles_article_tags where tag_id = 3; update articles_tag set id = 90 where id = 3
					""")
	void loadUndoesLaterEdits(String dataset, String edits) {
		String before = dump(dataset);
		this.database.jdbc().batchUpdate(edits.split(";"));
		assertThat(dump(dataset)).isNotEqualTo(before);
		assertThat(load(before).total().deleted()).isEqualTo(1);
		assertThat(withoutVersions(dump(dataset))).isEqualTo(withoutVersions(before));
	}

	/** The story of the recipe "staging to production". */
	@Test
	void mergePromotesWhatStagingChangedAndKeepsWhatProductionDid() {
		String base = dump("pages");
		Resource staging = resource(base.replace("About us", "About").replace("Grüezi!", "Welcome!"));
		this.database.jdbc()
			.batchUpdate("update pages_page set title = 'Who we are' where id = 2",
					"update pages_section set html = '<p>Write to legal@example.org.</p>' where id = 3");
		LoadOptions merge = LoadOptions.defaults().base(resource(base));
		assertThatExceptionOfType(MergeConflictException.class)
			.isThrownBy(() -> this.service.load(List.of(staging), merge))
			.withMessageContaining("changed: pages.page 2, field title: both sides changed it:"
					+ " base \"About us\", dump \"About\", stored \"Who we are\".");
		this.service.load(List.of(staging), merge.onConflict("pages.page:2", MergeConflict.Answer.STORED));
		assertThat(dump("pages")).contains("Welcome!", "Who we are", "legal@example.org");
		load(base);
	}

	@Test
	void articlesKeepTheTargetsViewsAndSkipDistrictsThatItLacks() {
		String dump = dump("articles");
		this.database.jdbc().update("update articles_article set views = 999 where id = 1");
		assertThat(load(dump.replace("\"districts\": [43]", "\"districts\": [43, 77]")).hasChanges()).isFalse();
		assertThat(dump).contains("\"districts\": [43]");
	}

	@Test
	void copyHoldsEverythingBelowTheDistrictAndLeavesTheOriginalAlone() {
		String original = dump("districts:42");
		long copy = this.copier.copy(42);
		assertThat(dump("districts:42")).isEqualTo(original);
		assertThat(dump("districts:" + copy).replaceAll("\\d+", "#"))
			.isEqualTo(original.replaceAll("\\d+", "#").replace("Seefeld", "Seefeld (copy)"));
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> this.copier.copy(7))
			.withMessage("No row is selected, so nothing was copied.");
	}

	private String dump(String dataset) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		this.service.dump(dataset, out);
		return out.toString(StandardCharsets.UTF_8);
	}

	private LoadReport load(String dump) {
		return this.service.load(resource(dump));
	}

	private static Resource resource(String dump) {
		return new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8));
	}

	private static String withoutVersions(String dump) {
		return dump.replaceAll("\"version\": \\d+", "");
	}

}
