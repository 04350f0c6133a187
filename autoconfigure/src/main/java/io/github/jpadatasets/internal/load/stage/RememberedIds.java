package io.github.jpadatasets.internal.load.stage;

import java.util.List;

import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import org.jspecify.annotations.Nullable;

/**
 * What a merge's memory says about the ids of a hierarchy.
 *
 * @param known a table of the remembered rows, with the dumped id {@code o0..}, which may
 * be null, and the local one {@code n0..}
 * @param choices a table of staged rows by {@code seq}: {@code fresh} is 1 for a row that
 * needs a new id, and otherwise {@code n0..} is the remembered one
 * @param differ whether a dumped id may mean another row here
 */
public record RememberedIds(@Nullable String known, @Nullable String choices, boolean differ) {

	public static final RememberedIds NONE = new RememberedIds(null, null, false);

	/** Returns the condition that a staged row needs a new id. */
	public Condition isFresh() {
		return (this.choices == null) ? Condition.NEVER
				: Rows.of(this.choices + " h").where("h.seq = s.seq and h.fresh = 1").exist();
	}

	/** Returns the condition that a dumped id is remembered. */
	public Condition knows(List<String> id) {
		return (this.known == null) ? Condition.NEVER
				: Rows.of(this.known + " k").where(Sql.equal(TemporaryTable.numbered("k.o", id.size()), id)).exist();
	}

}
