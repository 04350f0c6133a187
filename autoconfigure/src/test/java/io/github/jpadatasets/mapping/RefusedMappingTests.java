package io.github.jpadatasets.mapping;

import java.io.ByteArrayOutputStream;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.Subselect;
import org.hibernate.annotations.Type;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.UserType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class RefusedMappingTests extends MappingSuite {

	@ParameterizedTest
	@CsvSource({ "mapping.shape, outline", "mapping.otheranimal, discriminator" })
	void dumpIsRefusedBeforeAnyOutput(String model, String cause) {
		write((rows) -> rows.add(new Plain(), "plain"));
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application().service()
				.dump(List.of(DatasetSpec.of(Plain.class), DatasetSpec.ofLabel(model)), out))
			.withMessageContainingAll(model, cause);
		assertThat(out.size()).isZero();
	}

	@Test
	void dumpOfEverythingIsRefusedRatherThanIncomplete() {
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> dump(EVERYTHING));
	}

	@Test
	void loadIsRefusedByModelAndField() {
		DatasetException refusal = refusalOf(Dumps.of(Dumps.spec("plain") + "," + Dumps.spec("shape"),
				Dumps.object("plain", 1, ""), Dumps.object("shape", 1, "'name': 'shape'")));
		assertThat(refusal.getModel()).isEqualTo("mapping.shape");
		assertThat(refusal.getField()).isEqualTo("outline");
	}

	@Test
	void subselectCannotBeLoaded() {
		assertThat(refusalOf(Dumps.of(Dumps.spec("summary"), Dumps.object("summary", 1, ""))))
			.hasMessageContaining("mapping.summary");
	}

	@Test
	void otherModelsWorkThoughTheyLinkToARefusedOne() {
		write((rows) -> rows.add(new Plain(), "plain").shape = rows.add(new Shape(), "shape"));
		Tables before = tables();
		String dump = dump(DatasetSpec.of(Plain.class).deleteMissing());
		write((rows) -> {
			rows.remove(Plain.class, "plain");
			rows.add(new Plain(), "other");
		});
		load(dump);
		tables().assertEqualTo(before);
	}

	/** Hands the driver objects that only it understands. */
	public static class DriverObjectType implements UserType<Object> {

		@Override
		public int getSqlType() {
			return Types.JAVA_OBJECT;
		}

		@Override
		public Class<Object> returnedClass() {
			return Object.class;
		}

		@Override
		public void nullSafeSet(PreparedStatement statement, Object value, int index, WrapperOptions options)
				throws SQLException {
			statement.setObject(index, value);
		}

		@Override
		public Object deepCopy(Object value) {
			return value;
		}

		@Override
		public boolean isMutable() {
			return false;
		}

	}

	@Override
	List<String> schemaChanges() {
		return List.of("alter table shape drop column outline",
				"alter table shape add column outline " + vendor().typeThatCannotTravel());
	}

	@Entity(name = "Shape")
	static class Shape extends Named {

		@Type(DriverObjectType.class)
		@Column(columnDefinition = "int")
		Object outline;

	}

	@Entity(name = "Animal")
	@DiscriminatorValue("animal")
	static class Animal extends Named {

	}

	@Entity(name = "OtherAnimal")
	@DiscriminatorValue("not null")
	static class OtherAnimal extends Animal {

	}

	@Entity(name = "Summary")
	@Subselect("select id from plain")
	static class Summary {

		@Id
		Long id;

	}

	@Entity(name = "Plain")
	static class Plain extends Named {

		@ManyToOne(fetch = FetchType.LAZY)
		Shape shape;

	}

}
