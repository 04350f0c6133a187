package io.github.jpadatasets.internal.signature;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.EnumSet;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.signature.FieldSignature;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embedded;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;

/**
 * Groups the types of fields by how a dump spells their values.
 */
enum ValueFamily {

	TEXT(String.class, Character.class, char[].class, Clob.class, NClob.class), ENUM, UUID(java.util.UUID.class),
	BOOLEAN(Boolean.class), DECIMAL(BigDecimal.class),
	NUMBER(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class, Float.class, Double.class),
	BINARY(byte[].class, Blob.class), DATE(LocalDate.class), TIME(LocalTime.class), OFFSET_TIME(OffsetTime.class),
	MOMENT(LocalDateTime.class, Instant.class, OffsetDateTime.class, ZonedDateTime.class), DURATION(Duration.class),
	GROUP(Embedded.class), COLLECTION(ElementCollection.class, OneToMany.class, ManyToMany.class),

	/** Only the values can tell. */
	UNKNOWN;

	private final Set<String> types;

	ValueFamily(Class<?>... types) {
		this.types = Stream.of(types).map(Class::getTypeName).collect(Collectors.toUnmodifiableSet());
	}

	static ValueFamily of(FieldSignature field) {
		if (!field.isAttributeDefault("choices")) {
			return ENUM;
		}
		// Whatever a converter makes of an attribute, a dump holds the column's value.
		if (!field.isAttributeDefault("max_length")) {
			return TEXT;
		}
		return ofType(field.getType());
	}

	static ValueFamily ofType(String type) {
		return Stream.of(values()).filter((family) -> family.types.contains(type)).findFirst().orElse(UNKNOWN);
	}

	/** Returns whether values of an older family can keep their meaning in this one. */
	boolean canTake(ValueFamily older) {
		if (this == older || this == UNKNOWN || older == UNKNOWN) {
			return true;
		}
		return switch (this) {
			case TEXT -> !EnumSet.of(BOOLEAN, NUMBER, BINARY, GROUP, COLLECTION).contains(older);
			case ENUM, UUID -> older == TEXT;
			case NUMBER -> older == DECIMAL;
			case DECIMAL -> older == NUMBER;
			default -> false;
		};
	}

}
