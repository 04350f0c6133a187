package io.github.jpadatasets.memory;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import jakarta.persistence.Version;

/**
 * The entities of these tests, and their objects in dumps.
 */
final class Site {

	static final String PAGES = "{'model': 'memory.page', 'delete_missing': true}";

	static final String SECTIONS = "{'model': 'memory.section', 'delete_missing': true}";

	static final String TAGS_BY_NAME = "{'model': 'memory.tag', 'match_by': ['name'], 'delete_missing': true}";

	private Site() {
	}

	/** Returns a dump, from JSON with single quotes. */
	static String dump(String specs, String... objects) {
		return ("{'version': 1, 'specs': [" + specs + "], 'objects': [" + String.join(", ", objects) + "]}")
			.replace('\'', '"');
	}

	static String object(String model, Object id, String fields) {
		return "{'model': 'memory." + model + "', 'pk': " + id + ", 'fields': {" + fields + "}}";
	}

	static String page(long id, String title, String body, Integer parent) {
		return object("page", id,
				"'site': 1, 'title': '%s', 'body': '%s', 'parent': %s".formatted(title, body, parent));
	}

	static String page(long id, String title) {
		return page(id, title, "text", null);
	}

	static String section(long id, long page, String text) {
		return object("section", id, "'page': " + page + ", 'text': '" + text + "'");
	}

	static String tag(long id, String name, String colour) {
		return object("tag", id, "'name': '" + name + "', 'colour': '" + colour + "'");
	}

	@Entity(name = "Page")
	@Table(name = "page")
	static class Page {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		int site;

		String title;

		String body;

		@ManyToOne
		Page parent;

		@Embedded
		Address address;

		@ManyToMany
		@JoinTable(name = "page_tag")
		Set<Tag> tags;

		@ElementCollection
		@CollectionTable(name = "page_step")
		@OrderColumn(name = "place")
		@Column(name = "step")
		List<String> steps;

		@Version
		Integer version;

	}

	@Embeddable
	static class Address {

		String street;

		String city;

	}

	@Entity(name = "Section")
	@Table(name = "section")
	static class Section {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@ManyToOne(optional = false)
		Page page;

		String text;

	}

	@Entity(name = "Teaser")
	@Table(name = "teaser")
	static class Teaser {

		@Id
		Long id;

		@MapsId
		@OneToOne
		Page page;

		String text;

	}

	@Entity(name = "Tag")
	@Table(name = "tag")
	static class Tag {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Column(unique = true)
		String name;

		String colour;

	}

	@Entity(name = "Country")
	@Table(name = "country")
	static class Country {

		@Id
		String code;

		String name;

	}

	@Entity(name = "Ticket")
	@Table(name = "ticket")
	@Inheritance(strategy = InheritanceType.JOINED)
	static class Ticket {

		@Id
		@GeneratedValue
		Long id;

		String subject;

	}

	@Entity(name = "Bug")
	@Table(name = "bug")
	static class Bug extends Ticket {

		LocalDateTime seen;

	}

	@Entity(name = "Stamp")
	@Table(name = "stamp")
	static class Stamp {

		@Id
		@GeneratedValue(strategy = GenerationType.TABLE)
		Long id;

	}

}
