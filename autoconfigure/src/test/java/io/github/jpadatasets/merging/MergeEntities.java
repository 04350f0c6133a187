package io.github.jpadatasets.merging;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.SoftDelete;
import org.hibernate.annotations.UpdateTimestamp;

/**
 * The entities that merges are tested on.
 */
final class MergeEntities {

	private MergeEntities() {
	}

	@Entity(name = "Page")
	public static class Page {

		@Id
		Long id;

		Integer site;

		String title;

		String body;

		@Column(unique = true)
		String slug;

		@ManyToOne
		Page parent;

		Seo seo;

		@ManyToMany
		Set<Tag> tags;

		@ElementCollection
		@MapKeyColumn(name = "lang")
		Map<String, String> labels;

		@ElementCollection
		@OrderColumn
		List<String> steps;

		@ElementCollection
		List<Integer> scores;

		@OneToMany(mappedBy = "page")
		@OrderColumn(name = "place")
		List<Block> blocks;

		@Version
		@ColumnDefault("0")
		Long version;

		@UpdateTimestamp
		@ColumnDefault("'2000-01-01 00:00:00'")
		Instant modified;

	}

	@Embeddable
	public static class Seo {

		String keywords;

		String summary;

	}

	@Entity(name = "Tag")
	public static class Tag {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Block")
	public static class Block {

		@Id
		Long id;

		String name;

		@ManyToOne(optional = false)
		@OnDelete(action = OnDeleteAction.CASCADE)
		Page page;

	}

	/** No dump has it. */
	@Entity(name = "Visit")
	public static class Visit {

		@Id
		Long id;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.CASCADE)
		Page page;

	}

	@Entity(name = "Wording")
	public static class Wording {

		@Id
		@ManyToOne
		@OnDelete(action = OnDeleteAction.CASCADE)
		Page page;

		@Id
		String lang;

		String name;

	}

	@Entity(name = "Menu")
	public static class Menu {

		@Id
		Long id;

		String name;

		@OneToMany(orphanRemoval = true)
		@JoinColumn(name = "menu_id", nullable = false)
		Set<Dish> dishes;

	}

	@Entity(name = "Dish")
	public static class Dish {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Note")
	@SoftDelete
	public static class Note {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Place")
	public static class Place {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

		String remark;

		@ManyToOne
		Place parent;

	}

	@Entity(name = "Node")
	@Inheritance(strategy = InheritanceType.JOINED)
	public abstract static class Node {

		@Id
		Long id;

		String title;

		@Column(unique = true)
		String slug;

		@ManyToOne
		Node parent;

		@ElementCollection
		Set<Integer> marks;

		@ElementCollection
		@MapKeyColumn(name = "lang")
		Map<String, String> labels;

		@ElementCollection
		@OrderColumn
		List<Integer> steps;

	}

	@Entity(name = "Folder")
	public static class Folder extends Node {

		String colour;

	}

	@Entity(name = "Leaf")
	public static class Leaf extends Node {

		String body;

	}

}
