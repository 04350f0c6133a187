package io.github.jpadatasets.behaviour;

import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The schema's own logic has the same effect on a file as on a stream.
 */
@RunsOn(Engine.POSTGRESQL)
class PostgresShortcutTests extends RereadableSuite {

	@Test
	void rulesApplyThoughCopyWouldSkipThem() {
		sql("create rule note as on insert to atlas_topic do also insert into atlas_region (name) values (new.slug)");
		closeLater(() -> sql("drop rule note on atlas_topic"));
		loadFile(dump(upsert("atlas.topic"), topic(1, "loaded")), DEFAULTS);
		loadFile(dump(copy("atlas.topic"), topic(1, "copied")), DEFAULTS);
		assertRows("select name from atlas_region", "loaded", "copied");
	}

	@Test
	void aRowThatATriggerAddsIsMissingFromTheDump() {
		sql("""
				create function add_region() returns trigger language plpgsql as
					'begin insert into atlas_region (name) values (new.slug); return new; end';
				create trigger add_region after insert on atlas_topic for each row execute function add_region()""");
		closeLater(() -> sql("drop function add_region cascade"));
		String dump = dump(sync("atlas.topic", "atlas.region"), topic(1, "hiking"));
		assertCounts(load(dump), "atlas.region", "deleted 1");
		this.tables.clear();
		assertCounts(loadFile(dump, DEFAULTS), "atlas.region", "deleted 1");
		assertRows("select name from atlas_region");
	}

	@Test
	void copiesGetTheValuesOfACounterThatSkipsSome() {
		sql("alter table atlas_topic alter column id set increment by 10");
		closeLater(() -> sql("alter table atlas_topic alter column id set increment by 1"));
		assertThat(loadFile(dump(copy("atlas.topic"), topic(1, "a"), topic(2, "b")), DEFAULTS).newKeys()
			.get("atlas.topic")
			.values()).containsExactly(1010L, 1020L);
		assertRows("select id, slug from atlas_topic", "1010|a", "1020|b");
	}

}
