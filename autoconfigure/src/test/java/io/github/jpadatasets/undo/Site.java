package io.github.jpadatasets.undo;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.SQLDelete;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.UpdateTimestamp;
import org.hibernate.type.SqlTypes;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

/**
 * A small site on each database, which the tests of this package share.
 */
final class Site {

	static final String ROWS = Dumps.of(
			Dumps.specs("site.tag", "site.page", "site.section", "site.note", "site.menu", "site.item", "site.comment"),
			Dumps.object("site.tag", 1, "'name': 'news'"), Dumps.object("site.tag", 2, "'name': 'legal'"),
			Dumps.object("site.page", 1,
					"'title': 'Home', 'slug': 'home', 'status': 'LIVE', 'tags': [1, 2], 'changed_at': '2020-01-01T00:00:00Z'"),
			Dumps.object("site.page", 2,
					"'title': 'About', 'slug': 'about', 'status': 'LIVE', 'tags': [2], 'changed_at': '2020-01-02T00:00:00Z'"),
			Dumps.object("site.section", 1, "'page': 1, 'body': 'Welcome'"),
			Dumps.object("site.section", 2, "'page': 2, 'body': 'Who we are'"),
			Dumps.object("site.note", 1, "'page': 2, 'body': 'Check this'"),
			Dumps.object("site.menu", 1, "'items': [1, 2, 3]"), Dumps.object("site.menu", 2, "'items': []"),
			Dumps.object("site.item", 1, "'name': 'a'"), Dumps.object("site.item", 2, "'name': 'b'"),
			Dumps.object("site.item", 3, "'name': 'c'"), Dumps.object("site.comment", 1, "'body': 'Nice'"));

	private static final Map<Engine, TestApplication> APPLICATIONS = new EnumMap<>(Engine.class);

	private Site() {
	}

	/** Returns the application, with {@link #ROWS} and no others. */
	static TestApplication filled(Engine engine) {
		TestApplication application = APPLICATIONS.computeIfAbsent(engine, Site::start);
		MappingSuite.empty(application);
		application.load(ROWS);
		return application;
	}

	private static TestApplication start(Engine engine) {
		TestApplication application = on(engine.create()).createSchema().start();
		application.jdbc()
			.execute("create table consent (id int primary key, page_id bigint, given varchar(20),"
					+ " foreign key (page_id) references page (id) on delete cascade)");
		return application;
	}

	static TestApplication.Builder on(Database database) {
		return TestApplication.on(database, MappingSuite.entitiesIn(Site.class))
			.autoConfiguration(DatasetCommandsAutoConfiguration.class);
	}

	static String page(int id, String fields) {
		return Dumps.of(Dumps.spec("site.page"), Dumps.object("site.page", id, fields));
	}

	static String without(String model, Object id) {
		return Dumps.of("{'model': 'site." + model + "', 'filter': {'pk': " + id + "}, 'delete_missing': true}");
	}

	static Resource resource(String dump) {
		return new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8));
	}

	enum Status {

		DRAFT, LIVE

	}

	@Entity(name = "Tag")
	@DatasetModel("site.tag")
	static class Tag {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

	}

	@Entity(name = "Page")
	@DatasetModel("site.page")
	static class Page {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Version
		int version;

		String title;

		@Column(unique = true, length = 40)
		String slug;

		@Enumerated(EnumType.STRING)
		@Column(columnDefinition = "varchar(20)")
		@JdbcTypeCode(SqlTypes.VARCHAR)
		Status status;

		@UpdateTimestamp
		@ColumnDefault("current_timestamp(6)")
		Instant changedAt;

		@ManyToMany
		Set<Tag> tags = new HashSet<>();

	}

	@Entity(name = "Section")
	@DatasetModel("site.section")
	static class Section {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@ManyToOne(optional = false)
		@OnDelete(action = OnDeleteAction.CASCADE)
		Page page;

		String body;

	}

	@Entity(name = "Note")
	@DatasetModel("site.note")
	static class Note {

		@Id
		Long id;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.SET_NULL)
		Page page;

		String body;

	}

	@Entity(name = "Menu")
	@DatasetModel("site.menu")
	static class Menu {

		@Id
		Long id;

		@OneToMany
		@JoinColumn(name = "menu_id")
		@OrderColumn(name = "place")
		List<Item> items = new ArrayList<>();

	}

	@Entity(name = "Item")
	@DatasetModel("site.item")
	static class Item {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Remark")
	@DatasetModel("site.comment")
	@SQLDelete(sql = "update remark set removed_at = current_timestamp(6) where id = ?")
	@SQLRestriction("removed_at is null")
	static class Remark {

		@Id
		Long id;

		String body;

		LocalDateTime removedAt;

	}

	/** Everything about it but its name is made up. */
	@Entity(name = "Invitation")
	@DatasetModel("site.invitation")
	static class Invitation {

		@Id
		@GeneratedValue(strategy = GenerationType.UUID)
		UUID id;

		@Version
		Instant version;

		String name;

		String secret = UUID.randomUUID().toString();

		@ManyToOne
		Invitation follows;

		@ManyToMany
		@JoinTable(name = "invitation_peer", joinColumns = @JoinColumn(name = "own_id"),
				inverseJoinColumns = @JoinColumn(name = "peer_id"))
		Set<Invitation> peers = new HashSet<>();

	}

}
