package io.github.jpadatasets.mapping;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.UUID;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * HSQLDB stands for every database that has no dialect of its own.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OtherDatabaseTests {

	private static final DatasetSpec EVERYTHING = MappingSuite.EVERYTHING;

	private TestApplication other;

	private TestApplication h2;

	@BeforeAll
	void start() {
		this.other = start(new Database(null, "jdbc:hsqldb:mem:other", "sa", ""));
		this.h2 = start(Engine.H2.create());
	}

	private static TestApplication start(Database database) {
		TestApplication application = TestApplication.on(database, MappingSuite.entitiesIn(OtherDatabaseTests.class))
			.createSchema()
			.autoConfiguration(SignatureAutoConfiguration.class)
			.start();
		application.inTransaction((entityManager) -> {
			Shelf shelf = new Shelf();
			shelf.id = 1L;
			shelf.name = "Fiction";
			shelf.labels = Set.of("b", "a");
			entityManager.persist(shelf);
			Novel novel = new Novel();
			novel.id = 2L;
			novel.shelf = shelf;
			novel.lent = true;
			novel.price = new BigDecimal("12.50");
			novel.weight = 0.1;
			novel.printed = LocalDate.of(2024, 2, 29);
			novel.shelved = Instant.parse("2024-03-01T23:30:00.000001Z");
			novel.token = new UUID(1, 2);
			novel.cover = new byte[] { 0, -1 };
			novel.plot = "Twists";
			entityManager.persist(novel);
			Book book = new Book();
			book.id = 3L;
			entityManager.persist(book);
		});
		return application;
	}

	@AfterAll
	void stop() {
		this.other.close();
		this.h2.close();
	}

	@Test
	void aDumpHasTheSameBytesAsOnASupportedDatabase() {
		String dump = this.other.dump(EVERYTHING);
		assertThat(Dumps.objects(dump)).hasSize(3);
		assertThat(dump).isEqualTo(this.h2.dump(EVERYTHING));
	}

	@ParameterizedTest
	@CsvSource({ "shelf__name__icontains, FICT", "shelf__name, Fiction", "printed__year, 2024", "price__gt, 12",
			"shelved__date, 2024-03-01", "lent, true" })
	void filtersSelectTheirRows(String key, String value) {
		assertThat(Dumps.objects(this.other.dump(DatasetSpec.of(Book.class).filter(key, value))))
			.extracting((object) -> object.get("pk"))
			.containsExactly(2L);
	}

	@Test
	void referencesAreFollowed() {
		DatasetSpec novel = DatasetSpec.of(Book.class).filter("pk", 2).follow();
		assertThat(this.other.dump(novel)).contains("Fiction").isEqualTo(this.h2.dump(novel));
	}

	@Test
	void theSchemaHasASignature() {
		assertThat(this.other.context().getBean(SignatureService.class).currentModel(Shelf.class))
			.isEqualTo(this.h2.context().getBean(SignatureService.class).currentModel(Shelf.class));
	}

	@Test
	void aLoadIsRefusedByNameAndChangesNothing() {
		String before = this.other.dump(EVERYTHING);
		for (LoadOptions options : List.of(LoadOptions.defaults(), LoadOptions.defaults().dryRun())) {
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> this.other.load(before.replace("Fiction", "Changed"), options))
				.withMessageContainingAll("HSQL Database Engine", "not supported", "PostgreSQL, MariaDB");
		}
		assertThat(this.other.dump(EVERYTHING)).isEqualTo(before);
	}

	@Entity(name = "Shelf")
	static class Shelf {

		@Id
		Long id;

		@Column(length = 20, unique = true)
		String name;

		@ElementCollection
		Set<String> labels;

	}

	@Entity(name = "Book")
	@Inheritance(strategy = InheritanceType.JOINED)
	static class Book {

		@Id
		Long id;

		@ManyToOne
		Shelf shelf;

		Boolean lent;

		BigDecimal price;

		Double weight;

		LocalDate printed;

		Instant shelved;

		UUID token;

		byte[] cover;

	}

	@Entity(name = "Novel")
	static class Novel extends Book {

		@Lob
		String plot;

	}

}
