package io.github.jpadatasets.internal.rows;

import java.util.function.Function;

import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * A condition that the database judges for each row that is read.
 *
 * @param name what a row that passes {@linkplain Row#meets meets}
 * @param condition gives the SQL
 */
public record RowTest(Object name, Function<RowSource, Sql> condition) {

	public static RowTest of(Association.Guard guard) {
		return new RowTest(guard, (source) -> Sql.of(guard.holds(source::column)));
	}

}
