package io.github.jpadatasets.sample;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.forks.Database;
import io.github.jpadatasets.forks.Fork;
import io.github.jpadatasets.forks.Fork.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The built jar takes a masked slice of one database to another whose keys differ.
 */
class SliceIT {

	private static final String TOUR_DESK = "a91c64d0-27e3-4f58-b1aa-6e0f3d85c742";

	@TempDir
	Path folder;

	@Test
	void maskedArticlesArriveWithAllThatTheyNeedUnderTheTargetsKeys() throws Exception {
		Database production = Database.postgres();
		Database laptop = Database.h2File(this.folder);
		JdbcTemplate jdbc = laptop.jdbc();
		jdbc.batchUpdate("delete from articles_article_tags", "delete from articles_article_districts",
				"delete from articles_article where id > 1", "update articles_article set id = 2",
				"delete from articles_author where id = '" + TOUR_DESK + "'", "delete from articles_tag",
				"insert into articles_tag (id, name) values (1, 'local'), (7, 'family')");

		Result dumped = run(production, "dumpdata article-slice:walks-with-children --mask -o declared.json -v2",
				"dumpdata articles.author:" + TOUR_DESK + " --include articles.author.articles --stop-at world.district"
						+ " --match-by articles.article.slug --match-by articles.tag.name --mask -o slice.json")
			.assertCode(0);
		Result loaded = run(laptop, "loaddata slice.json", "loaddata slice.json --allow-masked",
				"loaddata slice.json --allow-masked --dry-run --exit-code", "loaddata declared.json --allow-masked")
			.assertCode(1);

		assertThat(dumped.err()).contains("articles.article.districts: brought 2 rows");
		for (String file : List.of("slice.json", "declared.json")) {
			assertThat(Files.readString(this.folder.resolve(file))).contains("\"masked\": true", "Walks with children")
				.doesNotContain("Tour desk", "tours@example.org", "Newsroom", "culture");
		}
		assertThat(loaded.err().lines().filter((line) -> line.startsWith("Error"))).hasSize(1);
		assertThat(loaded.err()).contains("--allow-masked");
		assertThat(loaded.out()).containsPattern("Total +4 +0 +1 ").containsPattern("Total +0 +0 +5 ");
		assertThat(jdbc.queryForList("select slug from articles_article order by id", String.class))
			.containsExactly("seefeld-opens", "walks-with-children", "harvest-walk");
		assertThat(jdbc.queryForList("select name from articles_tag order by id", String.class))
			.containsExactly("local", "family", "outdoors");
		assertThat(jdbc.queryForList(
				"""
						select a.slug || ' ' || t.name from articles_article a join articles_article_tags l on l.article_id = a.id
						join articles_tag t on t.id = l.tag_id order by 1""",
				String.class))
			.containsExactly("walks-with-children family", "walks-with-children outdoors");
		assertThat(
				jdbc.queryForObject("select email from articles_author where id = '" + TOUR_DESK + "'", String.class))
			.contains("@")
			.isNotEqualTo("tours@example.org");
	}

	private Result run(Database database, String... lines) throws Exception {
		return Fork.run(this.folder, Fork.sample(database, "shell"), lines);
	}

}
