package io.github.jpadatasets.mapping;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflictException;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class OneToManyTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		for (String name : List.of("atlas", "bible")) {
			Book book = new Book();
			for (int number : List.of(2, 3, 1)) {
				Page page = new Page();
				page.name = name + " page " + number;
				book.pages.add(0, page);
				book.reviews.add(rows.add(new Review(), name + " review " + number));
				book.prints.add(0, rows.add(new Print(), name + " print " + number));
			}
			book.covers.put("front", rows.add(new Cover(), name + " cover"));
			rows.add(book, name);
			for (int number : List.of(2, 3, 1)) {
				book.chapters.add(0, rows.add(new Chapter(), name + " chapter " + number, (row) -> row.book = book));
			}
		}
		rows.add(new Review(), "loose review");
		rows.add(new Book(), "blank");
	}

	@Override
	void drift(Rows rows) {
		Book atlas = rows.get(Book.class, "atlas");
		Book bible = rows.get(Book.class, "bible");
		Collections.reverse(atlas.pages);
		Collections.reverse(atlas.chapters);
		bible.pages.remove(0);
		bible.pages.add(new Page());
		Review moved = rows.get(Review.class, "atlas review 1");
		atlas.reviews.remove(moved);
		atlas.reviews.remove(rows.get(Review.class, "atlas review 2"));
		Print print = atlas.prints.remove(2);
		atlas.covers.put("back", atlas.covers.remove("front"));
		rows.flush();
		bible.reviews.addAll(List.of(moved, rows.get(Review.class, "loose review"), rows.add(new Review(), "new")));
		bible.prints.add(print);
		rows.remove(Book.class, "blank");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void copiesTakeOverFromTheirOriginals() {
		assertCopiesReplaceOriginals();
	}

	@Test
	void ownerListsItsChildrenInOrder() {
		assertDumped("atlas", "'pages': [" + key("atlas page 1") + "," + key("atlas page 3") + "," + key("atlas page 2")
				+ "], 'covers': {'front': " + key("atlas cover") + "}");
		assertThat(dumpedFields("atlas page 1")).containsOnlyKeys("name");
	}

	@Test
	void orderOfAnInverseListTravelsWithTheChild() {
		assertDumped("atlas chapter 2", "'chapter_no': 2, 'book': " + key("atlas"));
		assertThat(dumpedFields("atlas")).doesNotContainKey("chapters");
	}

	@Test
	void undoOfAChangeToAnInverseListConflictsOnlyWithALaterOne(@TempDir Path folder) {
		loadSource();
		LoadOptions keeping = LoadOptions.defaults().undoDirectory(folder);
		String append = Dumps.of(Dumps.spec("chapter"),
				Dumps.object("chapter", 90000, "'name': 'new', 'chapter_no': 3, 'book': " + key("atlas")));
		for (String dump : List.of(append, Dumps.without("chapter", key("atlas chapter 2")),
				Dumps.without("chapter", key("atlas chapter 3")))) {
			application().service().load(application().load(dump, keeping).undoFile().orElseThrow());
			assertTablesEqualSource();
		}
		Path undo = application().load(append, keeping).undoFile().orElseThrow();
		load(append.replace("90000", "90001").replace(": 3,", ": 4,"));
		assertThatExceptionOfType(MergeConflictException.class).isThrownBy(() -> application().service().load(undo));
	}

	@Test
	void childLoadedWithoutItsOwnerKeepsItsPlace() {
		loadSource();
		assertThat(load(dump(DatasetSpec.of(Page.class, Review.class, Cover.class))).hasChanges()).isFalse();
		assertTablesEqualSource();
	}

	@Test
	void ownerTakesAStoredChildFromAnother() {
		loadSource();
		load(Dumps.of(Dumps.spec("book"),
				Dumps.object("book", key("blank"), "'reviews': [" + key("atlas review 1") + "]")));
		assertThat(query("select name from review where book_id = " + key("blank"))).containsExactly("atlas review 1");
		assertThat(query("select name from review where book_id = " + key("atlas"))).hasSize(2);
	}

	@Test
	void copyOfAnOwnerAloneDoesNotTakeTheChildrenOfItsOriginal() {
		loadSource();
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> load(dump(DatasetSpec.of(Book.class).saveAsNew())))
			.withMessageContaining("mapping.book");
		assertTablesEqualSource();
	}

	@Test
	void newChildTakesAUniqueValueFromTheOneThatItReplaces() {
		for (int key : List.of(1, 2)) {
			load(Dumps.of(Dumps.spec("book") + "," + Dumps.deleting("review"),
					Dumps.object("book", 7, "'reviews': [" + key + "]"),
					Dumps.object("review", key, "'slug': 'praise'")));
			assertThat(query("select id, book_id, slug from review")).containsExactly(key + " 7 praise");
		}
	}

	@Test
	void childCannotHaveTwoOwners() {
		loadSource();
		String reviews = "'reviews': [" + key("loose review") + "]";
		assertThat(refusalOf(
				Dumps.of(Dumps.spec("book"), Dumps.object("book", 1, reviews), Dumps.object("book", 2, reviews))))
			.hasMessageContainingAll("reviews", key("loose review"));
	}

	@Test
	void deletedOwnerTakesAlongOnlyWhatTheMappingSays() {
		loadSource();
		load(Dumps.without("book", key("atlas")));
		assertThat(query("select name from page union all select name from chapter")).hasSize(6)
			.allMatch((name) -> name.startsWith("bible"));
		assertThat(query("select book_id from review where name like 'atlas%'")).containsExactly("null", "null",
				"null");
		assertThat(query("select book_id, side from cover where name = 'atlas cover'")).containsExactly("null null");
		assertThat(query("select name from print")).hasSize(6);
		assertThat(query("select * from book_prints")).hasSize(3);
	}

	@Entity(name = "Book")
	static class Book extends Named {

		@OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
		@JoinColumn(name = "book_id", nullable = false)
		@OrderColumn(name = "page_no")
		List<Page> pages = new ArrayList<>();

		@OneToMany
		@JoinColumn(name = "book_id")
		Set<Review> reviews = new HashSet<>();

		@OneToMany
		@JoinColumn(name = "book_id")
		@MapKeyColumn(name = "side", nullable = true)
		Map<String, Cover> covers = new HashMap<>();

		@OneToMany
		@OrderColumn
		List<Print> prints = new ArrayList<>();

		@OneToMany(mappedBy = "book", cascade = CascadeType.REMOVE)
		@OrderColumn(name = "chapter_no")
		List<Chapter> chapters = new ArrayList<>();

	}

	@Entity(name = "Page")
	static class Page extends Named {

	}

	@Entity(name = "Review")
	static class Review extends Named {

		@Column(unique = true)
		String slug;

	}

	@Entity(name = "Cover")
	static class Cover extends Named {

	}

	@Entity(name = "Print")
	static class Print extends Named {

	}

	@Entity(name = "Chapter")
	static class Chapter extends Named {

		@ManyToOne(optional = false)
		Book book;

	}

}
