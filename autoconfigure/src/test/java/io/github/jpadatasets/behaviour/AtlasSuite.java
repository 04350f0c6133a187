package io.github.jpadatasets.behaviour;

import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.atlas.Atlas;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.upsert;

/**
 * A suite on the atlas model.
 */
abstract class AtlasSuite extends Suite {

	static final String GUIDES = """
			insert into atlas_region (id, name, parent_id) values (1, 'Europe', null), (2, 'Alps', 1), (3, 'Baltic', 1);
			insert into atlas_language (code, display_name) values ('de', 'German'), ('en', 'English');
			insert into atlas_topic (id, slug, name)
				values (1, 'hiking', 'Hiking'), (2, 'rail', 'Rail'), (3, 'food', 'Food');
			insert into atlas_editor (id, full_name) values (7, 'Editor');
			insert into atlas_guide (id, title, published_on, region_id, language_id, lead_editor_id) values
				(1, 'Alpine Huts', '2023-05-02', 2, 'de', 7), (2, 'Baltic by Train', '2024-01-15', 3, 'en', null),
				(3, 'Packing Light', null, null, null, null);
			insert into atlas_guide_topics (guide_id, topic_id) values (1, 3), (1, 1), (2, 2);
			insert into atlas_chapter (id, title, anchor, sort_order, guide_id) values
				(11, 'Arrival', 'arrival', 1, 1), (12, 'Sleeping', 'beds', 2, 1), (21, 'Tickets', null, 1, 2);
			insert into atlas_paragraph (id, body_text, chapter_id)
				values (111, 'Take the bus.', 11), (112, 'Walk.', 11), (211, 'Book early.', 21);
			insert into atlas_place (id, slug, name, region_id) values (1, 'bridge', 'Bridge', 2), (2, 'clocks', 'Clocks', 3);
			insert into atlas_museum (id, room_count) values (2, 6)""";

	@Override
	final TestApplication sharedApplication() {
		return Atlas.shared(this.engine);
	}

	final void storeGuides() {
		sql(GUIDES);
	}

	static String region(long key, String name) {
		return object("atlas.region", key, "'name': '" + name + "'");
	}

	static String topic(long key, String slug) {
		return object("atlas.topic", key, "'slug': '" + slug + "', 'name': 'Topic'");
	}

	static String chapter(long key, long guide) {
		return object("atlas.chapter", key, "'title': 'Chapter " + key + "', 'sort_order': 1, 'guide': " + guide);
	}

	/** A dump of one survey with one more field. */
	static String survey(String field, String json) {
		return dump(upsert("atlas.survey"), object("atlas.survey", 5, "'label': 'x', '" + field + "': " + json));
	}

}
