package io.github.jpadatasets.mapping;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.util.Currency;
import java.util.Locale;
import java.util.UUID;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.Engine;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Nationalized;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;

import org.springframework.util.function.ThrowingSupplier;

class BasicValueTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		rows.add(new Sample(), "largest", (row) -> {
			row.flag = true;
			row.tiny = Byte.MAX_VALUE;
			row.small = Short.MAX_VALUE;
			row.medium = Integer.MAX_VALUE;
			row.large = Long.MAX_VALUE;
			// The driver spells the largest float as a number beyond it, which MariaDB
			// refuses.
			row.single = (this.engine == Engine.MARIADB) ? Math.nextDown(Float.MAX_VALUE) : Float.MAX_VALUE;
			row.twice = Double.MAX_VALUE;
			row.huge = new BigInteger("9".repeat(38));
			row.exact = new BigDecimal("12345678901234567890.123456789");
			row.letter = 'é';
			row.text = "tab\t line\r\n back\\slash \\N \"quoted\" 'single' \uD83D\uDE00 \u2028 \u0001 ";
			row.national = "İı";
			row.letters = "abc".toCharArray();
			row.bytes = new byte[] { 0, -1, '\\', '\n' };
			row.uuid = new UUID(-1, 1);
			row.uuidAsText = new UUID(1, -1);
			row.locale = Locale.CANADA_FRENCH;
			row.currency = Currency.getInstance("CHF");
			row.type = String.class;
			row.url = ThrowingSupplier.of(() -> new URL("file:/a?b=c")).get();
			row.serialized = new Opaque("state");
		});
		rows.add(new Sample(), "smallest", (row) -> {
			row.flag = false;
			row.tiny = Byte.MIN_VALUE;
			row.small = Short.MIN_VALUE;
			row.medium = Integer.MIN_VALUE;
			row.large = Long.MIN_VALUE;
			row.single = Float.MIN_VALUE;
			row.twice = Double.MIN_VALUE;
			row.exact = new BigDecimal("-1E-9");
			row.letter = ' ';
			row.text = "";
			row.bytes = new byte[0];
		});
		rows.add(new Sample(), "inexact", (row) -> {
			row.single = 0.1f;
			row.twice = 0.1 + 0.2;
			row.exact = BigDecimal.TEN;
			row.text = "null";
			// MariaDB gives the value back without the padding that other databases add.
			row.padded = (this.engine == Engine.MARIADB) ? "abcde" : "ab";
		});
		rows.add(new Sample(), "not finite", (row) -> {
			if (this.engine != Engine.MARIADB) {
				row.single = Float.NEGATIVE_INFINITY;
				row.twice = Double.NaN;
			}
		});
		rows.add(new Sample(), "nulls");
	}

	@Override
	void drift(Rows rows) {
		rows.get(Sample.class, "largest").large--;
		rows.get(Sample.class, "smallest").text = null;
		rows.get(Sample.class, "inexact").twice = 0.3;
		rows.get(Sample.class, "nulls").bytes = new byte[0];
		rows.remove(Sample.class, "not finite");
		rows.add(new Sample(), "new");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void valuesAreWrittenExactly() {
		assertDumped("largest", """
				'flag': true, 'large': 9223372036854775807, 'exact': '12345678901234567890.123456789', 'letter': 'é',
				'bytes': 'AP9cCg==', 'uuid': 'ffffffff-ffff-ffff-0000-000000000001', 'currency': 'CHF'""");
		assertDumped("smallest", "'exact': '-0.000000001', 'text': '', 'bytes': ''");
		assertDumped("inexact", "'single': 0.1, 'twice': 0.30000000000000004, 'exact': '10.000000000'");
		if (this.engine != Engine.MARIADB) {
			assertDumped("not finite", "'single': '-Infinity', 'twice': 'NaN'");
		}
	}

	record Opaque(String state) implements Serializable {
	}

	@Entity(name = "Sample")
	static class Sample extends Named {

		Boolean flag;

		Byte tiny;

		Short small;

		Integer medium;

		Long large;

		Float single;

		Double twice;

		BigInteger huge;

		@Column(precision = 29, scale = 9)
		BigDecimal exact;

		Character letter;

		String text;

		@Column(columnDefinition = "char(5)")
		String padded;

		@Nationalized
		String national;

		char[] letters;

		byte[] bytes;

		UUID uuid;

		@JdbcTypeCode(SqlTypes.VARCHAR)
		UUID uuidAsText;

		Locale locale;

		Currency currency;

		Class<?> type;

		URL url;

		Serializable serialized;

	}

}
