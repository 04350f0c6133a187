package io.github.jpadatasets.internal.dialect;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What is written for MySQL from its manual, and no MariaDB can exercise.
 */
class MySqlOnlyTests {

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			varchar(9)   | it's                 | ""                | _utf8mb4 x'69742773'
			varchar(9)   | NULL                 | ""                | _utf8mb4 x'4e554c4c'
			bit(1)       | b'1'                 | ""                | b'1'
			varbinary(2) | 0x6162               | ""                | 0x6162
			datetime(6)  | CURRENT_TIMESTAMP(6) | DEFAULT_GENERATED | (CURRENT_TIMESTAMP(6))
			text         | _utf8mb4\\'a\\'      | DEFAULT_GENERATED | (_utf8mb4'a')
			""")
	void aDefaultBecomesSql(String type, String stored, String extra, String sql) {
		assertThat(MySqlCatalogue.mySqlDefault(stored, extra, MySqlTypes.parse(type, "", false))).isEqualTo(sql);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			textBlock = """
					update `t` c set a = null where exists (select 1 from t zp)   | update `t` c set a = null where exists (select 1 from (select * from t LIMIT) zp)
					delete from t where a in (select t.a from u join `t` on u.b)  | delete from t where a in (select t.a from u join (select * from `t` LIMIT) `t` on u.b)
					update t set a = ' from t ' where exists (select 1 from t2 x) | update t set a = ' from t ' where exists (select 1 from t2 x)
					""")
	void aSubqueryReadsTheChangedTableThroughACopy(String statement, String rewritten) {
		assertThat(new MySqlStatement(statement).withoutReadingTarget().text())
			.isEqualTo(rewritten.replace(" LIMIT", MySqlDialect.MATERIALIZED));
	}

}
