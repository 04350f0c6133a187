package io.github.jpadatasets.sample;

import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.forks.Database;
import io.github.jpadatasets.forks.Fork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The built jar clones and deletes a district as it would a tenant, without a spec.
 */
class OwnedRowsIT {

	@TempDir
	Path folder;

	@Test
	void aDistrictIsClonedAndDeletedWithAllThatItOwns() throws Exception {
		Database database = Database.h2File(this.folder);
		JdbcTemplate jdbc = database.jdbc();
		String contents = "select e.title || ' ' || (select count(*) from world_image i where i.parent_id = e.id)"
				+ " from world_exercise e join world_district d on d.id = e.district_id where d.name = ? order by 1";
		List<String> original = jdbc.queryForList(contents, String.class, "Seefeld");

		Fork.run(this.folder, Fork.sample(database, "shell"),
				"dumpdata world.district:42 --owned --save-as-new --set world.district.name=Demo -o copy.json",
				"loaddata copy.json", "deletedata world.district:42 --owned --yes")
			.assertCode(0);

		assertThat(jdbc.queryForList(contents, String.class, "Demo")).isNotEmpty().isEqualTo(original);
		assertThat(jdbc.queryForList("select id from world_district order by id", Long.class)).containsExactly(41L, 43L,
				44L);
	}

}
