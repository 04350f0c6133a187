package io.github.jpadatasets.test;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.testsupport.radio.Genre;
import io.github.jpadatasets.testsupport.radio.Song;
import jakarta.persistence.EntityManager;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.NestedTestConfiguration;
import org.springframework.test.context.NestedTestConfiguration.EnclosingConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.test.context.transaction.TestTransaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * The annotation in a {@code @DataJpaTest}.
 */
@RadioSlice
@LoadDatasets("classpath:radio/genres.json")
class LoadDatasetsTests {

	@Autowired
	EntityManager entityManager;

	@Autowired
	JdbcTemplate jdbc;

	private List<String> genresAtSetUp;

	@BeforeEach
	void look() {
		this.genresAtSetUp = genres();
	}

	@AfterTransaction
	void nothingStays() {
		assertThat(genres()).isEmpty();
	}

	@RepeatedTest(2)
	void loadsBeforeEachTestAndRollsBackWithIt() {
		assertThat(this.genresAtSetUp).containsExactly("Jazz", "Soul");
		assertThat(songs()).isEmpty();
		this.entityManager.persist(Genre.named("Funk"));
		assertThat(genres()).containsExactly("Jazz", "Soul", "Funk");
		TestTransaction.end();
		assertThat(genres()).isEmpty();
	}

	@Test
	@LoadDatasets({ "${songs}", "radio/re*.json", "optional:radio/none.json" })
	void aMethodAddsToItsClass() {
		assertThat(this.entityManager.find(Song.class, 1L).genre).isNotNull();
		assertThat(songs()).containsExactly("Blue in Green");
	}

	@Test
	@LoadDatasets("classpath:radio/radio.song.csv")
	void theNameOfASheetGivesItsLabel() {
		assertThat(this.entityManager.find(Song.class, 1L).genre).isNotNull();
		assertThat(songs()).containsExactly("So What, again");
	}

	@Test
	@LoadDatasets("radio/named.yaml")
	void aNamedRowCanBeInjected(@Autowired Fixtures fixtures) {
		Song song = fixtures.get(Song.class, "ballad");
		assertThat(song.genre).isSameAs(this.entityManager.getReference(Genre.class, 1L));
		assertThat(this.entityManager.contains(song)).isTrue();
	}

	@Test
	@WithSongs
	void worksOnAnAnnotationOfOnesOwn() {
		assertThat(songs()).containsExactly("So What");
	}

	@Test
	@Sql(statements = "insert into genre (id, name, version, updated_at) values (9, 'Pop', 0, current_timestamp)")
	void comesAfterSqlScripts() {
		assertThat(genres()).containsExactly("Jazz", "Soul");
	}

	@Test
	void doesNotChangeWhichContextATestGets() {
		assertThat(BootstrapUtils.resolveTestContextBootstrapper(Misspelt.class).buildMergedContextConfiguration())
			.isEqualTo(BootstrapUtils.resolveTestContextBootstrapper(Plain.class).buildMergedContextConfiguration());
	}

	@Test
	void aMissingFileFailsTheTest() {
		TestTransaction.end();
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> {
			TestContextManager manager = new TestContextManager(Misspelt.class);
			manager.getTestContext().updateState(new Misspelt(), Object.class.getMethod("toString"), null);
			new LoadDatasetsListener().beforeTestMethod(manager.getTestContext());
		}).withMessage("No file matches classpath:radio/gneres.json.");
	}

	private List<String> genres() {
		return this.jdbc.queryForList("select name from genre order by id", String.class);
	}

	private List<String> songs() {
		return this.jdbc.queryForList("select title from song order by id", String.class);
	}

	@Nested
	class InANestedClass extends SongsBase {

		@Test
		void theEnclosingClassAndTheSuperclassCount() {
			assertThat(songs()).containsExactly("So What");
		}

		@Nested
		@LoadDatasets("classpath:radio/retitled.json")
		class TwoLevelsDown {

			@Test
			void theInnermostLoadsLast() {
				assertThat(songs()).containsExactly("Blue in Green");
			}

		}

	}

	@Nested
	@LoadDatasets("classpath:radio/retitled.json")
	class InASubclass extends SongsBase {

		@Test
		void theSuperclassLoadsFirst() {
			assertThat(songs()).containsExactly("Blue in Green");
			assertThat(LoadDatasetsTests.this.entityManager.find(Song.class, 1L).genre).isNotNull();
		}

	}

	@Nested
	@RadioSlice
	@NestedTestConfiguration(EnclosingConfiguration.OVERRIDE)
	class WithAConfigurationOfItsOwn {

		@Test
		void theEnclosingClassDoesNotCount() {
			assertThat(genres()).isEmpty();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@LoadDatasets("classpath:radio/songs.json")
	@interface WithSongs {

	}

	@LoadDatasets("classpath:radio/songs.json")
	abstract static class SongsBase {

	}

	@RadioSlice
	static class Plain {

	}

	@RadioSlice
	@LoadDatasets("classpath:radio/gneres.json")
	static class Misspelt {

	}

}
