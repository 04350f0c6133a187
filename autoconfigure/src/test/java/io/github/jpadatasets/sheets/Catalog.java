package io.github.jpadatasets.sheets;

import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.internal.fixture.NamedDump;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.GeneratedColumn;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.NaturalId;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.YesNoConverter;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * The application of this package's tests, one on each database.
 *
 * @param application the running application
 */
record Catalog(TestApplication application) {

	static final CsvOptions PRODUCTS = CsvOptions.defaults().model("catalog.product");

	private static final Map<Engine, Catalog> SHARED = new EnumMap<>(Engine.class);

	/**
	 * Returns the application, with the categories 1 Tools and 2 Garden and no other row.
	 */
	static synchronized Catalog on(Engine engine) {
		Catalog catalog = SHARED.computeIfAbsent(engine,
				(key) -> new Catalog(TestApplication.on(engine.create(), MappingSuite.entitiesIn(Catalog.class))
					.createSchema()
					.autoConfiguration(DatasetCommandsAutoConfiguration.class)
					.properties("datasets.natural-keys[catalog.shelf]=name,category")
					.start()));
		MappingSuite.empty(catalog.application());
		catalog.execute("insert into category (id, name) values (1, 'Tools'), (2, 'Garden')");
		return catalog;
	}

	static Resource file(String name, String text) {
		return file(name, text.getBytes(StandardCharsets.UTF_8));
	}

	static Resource file(String name, byte[] bytes) {
		return new NamedDump(name, new ByteArrayResource(bytes));
	}

	static LoadOptions with(CsvOptions options) {
		return LoadOptions.defaults().csv(options);
	}

	void execute(String sql) {
		this.application.jdbc().execute(sql);
	}

	LoadReport load(Resource file, LoadOptions options) {
		return this.application.service().load(file, options);
	}

	LoadReport load(String name, String text) {
		return load(file(name, text), LoadOptions.defaults());
	}

	LoadReport loadProducts(String text, CsvOptions options) {
		return load(file("products.csv", text), with(options));
	}

	/** Loads a file that must be refused and change nothing, and returns the message. */
	String refusal(Resource file, LoadOptions options) {
		Tables before = Tables.of(this.application.database());
		DatasetException failure = catchThrowableOfType(DatasetException.class, () -> load(file, options));
		assertThat(failure).as("the refusal").isNotNull();
		Tables.of(this.application.database()).assertEqualTo(before);
		return failure.getMessage();
	}

	String refusal(String name, String text) {
		return refusal(file(name, text), LoadOptions.defaults());
	}

	String refusalOfProducts(String text, CsvOptions options) {
		return refusal(file("products.csv", text), with(options));
	}

	/** Returns a query's rows, each as its values with a bar between them. */
	List<String> rows(String sql) {
		return this.application.jdbc().query(sql, (row, number) -> {
			StringJoiner values = new StringJoiner("|");
			for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
				values.add(row.getString(i));
			}
			return values.toString();
		});
	}

	enum Level {

		LOW, HIGH

	}

	@Entity(name = "Category")
	@DatasetModel("catalog.category")
	static class Category {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@NaturalId
		String name;

		@ManyToOne
		Category parent;

	}

	@Embeddable
	static class Size {

		Integer width;

		Integer height;

	}

	@Entity(name = "Product")
	@DatasetModel("catalog.product")
	static class Product {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Column(unique = true)
		String sku;

		String name;

		@Column(precision = 15, scale = 3)
		BigDecimal unitPrice;

		Long stock;

		Double weight;

		Boolean active;

		@Convert(converter = YesNoConverter.class)
		Boolean fragile;

		LocalDate launched;

		LocalDateTime checkedAt;

		Instant soldAt;

		LocalTime opens;

		Duration warranty;

		@Enumerated(EnumType.STRING)
		DayOfWeek delivery;

		Level priority;

		Size size;

		@ManyToOne
		Category category;

		@ManyToOne
		Shelf shelf;

		@ManyToMany
		@JoinTable(name = "product_also")
		Set<Category> also;

		List<String> labels;

		List<Integer> sizes;

		@JdbcTypeCode(SqlTypes.JSON)
		String extra;

	}

	@Entity(name = "Shelf")
	@DatasetModel("catalog.shelf")
	static class Shelf {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Column(nullable = false)
		String name;

		@ManyToOne
		Category category;

	}

	record SeatId(Integer place, Integer hall) implements Serializable {
	}

	@Entity(name = "Seat")
	@DatasetModel("catalog.seat")
	@IdClass(SeatId.class)
	static class Seat {

		@Id
		Integer place;

		@Id
		Integer hall;

		String note;

	}

	@Entity(name = "Square")
	@DatasetModel("catalog.square")
	static class Square {

		@Id
		Long id;

		@NaturalId
		Integer side;

		@NaturalId
		String colour;

		@GeneratedColumn("side * side")
		Integer area;

		@ManyToOne
		Square twin;

	}

}
