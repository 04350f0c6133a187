package io.github.jpadatasets.snapshot;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotCommandsAutoConfiguration;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.Tables;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.atlas.Atlas;
import io.github.jpadatasets.testsupport.atlas.Topic;

import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.DigestUtils;

/**
 * One installation for a test: a place for snapshots, a media folder, and the atlas
 * database with a few rows. Its services live in small child contexts of one shared
 * application, so each can have properties of its own.
 */
final class Site implements AutoCloseable {

	private static final Map<Engine, TestApplication> APPLICATIONS = new EnumMap<>(Engine.class);

	private static final String ROWS = """
			insert into atlas_region (id, name, parent_id) values (1, 'Alps', null), (2, 'Zürichsee', 1);
			insert into atlas_topic (id, slug, name) values (1, 'hiking', 'Hiking'), (2, 'food', 'Food');
			insert into atlas_guide (id, title, published_on, region_id) values (1, 'High trails', '2020-02-29', 1);
			insert into atlas_guide_topics (guide_id, topic_id) values (1, 1), (1, 2);
			insert into atlas_chapter (id, title, sort_order, guide_id) values (1, 'Getting there', 0, 1);
			insert into atlas_place (id, slug, name, region_id) values (1, 'kunsthaus', 'Kunsthaus', 2);
			insert into atlas_museum (id, room_count) values (1, 12)
			""";

	final TestApplication application;

	final Tables tables;

	final Place place;

	final Place.Folder media;

	private final List<AnnotationConfigApplicationContext> contexts = new ArrayList<>();

	Site(Path temp) {
		this(temp, Engine.H2, new Place.Folder(temp.resolve("snapshots")));
	}

	Site(Path temp, Engine engine, Place place) {
		this.application = APPLICATIONS.computeIfAbsent(engine, (key) -> start(Atlas.createDatabase(key)));
		this.tables = new Tables(this.application);
		this.place = place;
		this.media = new Place.Folder(temp.resolve("data/media"));
		this.tables.clear();
		this.application.jdbc().execute(ROWS);
		this.media.write("logo.png", Manifests.noise(10_000));
		this.media.write("2026/report.txt", "All is well");
	}

	static TestApplication start(Database database) {
		return Atlas.on(database)
			.configuration(Datasets.class)
			.autoConfiguration(SignatureAutoConfiguration.class)
			.start();
	}

	/** Takes properties below {@code datasets.snapshots}, or whole ones. */
	SnapshotService service(String... properties) {
		return context((context) -> {
		}, properties).getBean(SnapshotService.class);
	}

	SnapshotService service(ArtifactHandler handler, String... properties) {
		return context((context) -> context.registerBean(ArtifactHandler.class, () -> handler), properties)
			.getBean(SnapshotService.class);
	}

	AnnotationConfigApplicationContext context(Consumer<AnnotationConfigApplicationContext> beans,
			String... properties) {
		AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
		this.contexts.add(context);
		TestPropertyValues.of(this.place.properties())
			.and("datasets.snapshots.directories=" + this.media.root())
			.and(Stream.of(properties)
				.map((pair) -> pair.startsWith("datasets.") ? pair : "datasets.snapshots." + pair))
			.applyTo(context);
		// Only now, or the properties would go into the shared parent's source
		context.setParent(this.application.context());
		beans.accept(context);
		context.register(SnapshotAutoConfiguration.class, SnapshotCommandsAutoConfiguration.class,
				DatasetCommandsAutoConfiguration.class);
		context.refresh();
		return context;
	}

	/** Changes, removes and adds rows and files. */
	void damage() {
		this.application.jdbc().execute("""
				update atlas_region set name = 'Flatland' where id = 1;
				delete from atlas_chapter;
				delete from atlas_guide_topics where topic_id = 2;
				insert into atlas_topic (id, slug, name) values (50, 'spam', '?'), (51, 'more-spam', '?')
				""");
		this.media.write("2026/report.txt", "All is lost");
		this.media.remove("logo.png");
		this.media.write("stray/upload.exe", "?");
	}

	/** Every row, and every file in and beside the media folder. */
	List<Object> state() {
		Place data = new Place.Folder(this.media.root().getParent());
		return List.of(this.tables.snapshot(), Set.of(this.media.root().getParent().toFile().list()),
				data.paths().stream().map((path) -> path + " " + DigestUtils.md5DigestAsHex(data.read(path))).toList());
	}

	@Override
	public void close() {
		this.contexts.forEach(AnnotationConfigApplicationContext::close);
	}

	@Configuration(proxyBeanMethods = false)
	static class Datasets {

		@Bean
		DatasetSpec topics() {
			return DatasetSpec.of(Topic.class).filter("pk__in", DatasetSpec.ARGUMENTS).deleteMissing();
		}

		@Bean
		DatasetSpec copies() {
			return DatasetSpec.of(Topic.class).saveAsNew();
		}

	}

}
