package io.github.jpadatasets.mapping;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.SoftDelete;
import org.hibernate.type.SqlTypes;

/**
 * Many kinds of mapping in one model. Keys are assigned, so that two states share them.
 */
final class MixedModel {

	private MixedModel() {
	}

	@MappedSuperclass
	abstract static class Keyed {

		@Id
		Long id;

	}

	@Embeddable
	record Contact(String note, @ManyToOne Actor via) {
	}

	@Entity(name = "Actor")
	@Inheritance(strategy = InheritanceType.JOINED)
	abstract static class Actor extends Keyed {

		@Version
		int version;

		@Column(unique = true, nullable = false, length = 4)
		String code;

		Contact contact;

		@ElementCollection
		List<String> aliases = new ArrayList<>();

	}

	@Entity(name = "Writer")
	static class Writer extends Actor {

		LocalDateTime born;

		@OneToOne
		Work debut;

	}

	@Entity(name = "Editor")
	static class Editor extends Writer {

		@ElementCollection
		Map<String, Integer> fees = new HashMap<>();

	}

	@Entity(name = "Press")
	static class Press extends Actor {

		@ManyToOne
		Editor chief;

		@OneToMany
		@JoinColumn(name = "press_id")
		@OrderColumn(name = "press_rank")
		List<Work> catalogue = new ArrayList<>();

	}

	@Entity(name = "Work")
	@Table(uniqueConstraints = @UniqueConstraint(columnNames = { "owner_id", "slot" }))
	@SecondaryTable(name = "work_detail")
	static class Work extends Keyed {

		@ManyToOne(optional = false)
		Actor owner;

		int slot;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.SET_NULL)
		Work sequelOf;

		@Column(table = "work_detail")
		String blurb;

		@ManyToMany
		@OrderColumn
		List<Label> labels = new ArrayList<>();

		@OneToMany(mappedBy = "work", cascade = CascadeType.REMOVE)
		Set<Edition> editions;

	}

	@Entity(name = "Novel")
	static class Novel extends Work {

		@Lob
		String content;

	}

	@Entity(name = "Poem")
	static class Poem extends Work {

		@JdbcTypeCode(SqlTypes.JSON)
		Map<String, String> metre;

		@ElementCollection
		List<Contact> dedications = new ArrayList<>();

	}

	@Entity(name = "Label")
	@SoftDelete
	static class Label extends Keyed {

		DayOfWeek launch;

	}

	record EditionKey(Long work, int number) {
	}

	@Entity(name = "Edition")
	@IdClass(EditionKey.class)
	static class Edition {

		@Id
		@ManyToOne
		Work work;

		@Id
		int number;

		BigDecimal price;

	}

	@Entity(name = "Prize")
	@Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
	static class Prize extends Keyed {

		@ManyToOne
		Edition edition;

	}

	@Entity(name = "Medal")
	static class Medal extends Prize {

		@ManyToOne
		Prize replaces;

	}

}
