package io.github.jpadatasets.internal.model;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Where columns of a model are stored.
 *
 * @param table the table
 * @param columns their names there
 * @param condition the SQL template that tells the model's rows from others in the table,
 * if needed
 */
public record Location(String table, List<String> columns, @Nullable String condition) {
}
