package io.github.jpadatasets.internal.load.keys;

import java.util.List;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.load.stage.RememberedIds;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.sql.Target;

/**
 * Brings a merge's memory into the id step. A natural key says first which row is meant,
 * and the memory finds the rows that have none or no match.
 *
 * @param database the database
 * @param hierarchy the hierarchy
 * @param remembered what the memory says of its ids
 */
record RememberedKeys(Database database, Hierarchy hierarchy, RememberedIds remembered) {

	private List<String> columns(String prefix) {
		return TemporaryTable.numbered(prefix, this.hierarchy.idSlots().size());
	}

	/** Gives unmatched rows their remembered id, unless another row has matched it. */
	void adjust(Matches matches) {
		if (this.remembered.choices() != null) {
			Rows choices = Rows.of(this.remembered.choices() + " h");
			Rows matched = Rows.of(matches.table() + " f");
			set(matches, choices.where("h.fresh = 1"));
			set(matches,
					choices.where("h.fresh = 0")
						.where(matched.where("f.seq = h.seq and f.n0 is null").exist())
						.where(Rows.of(matchedIds(matches) + " g")
							.where(Sql.equal(columns("g.n"), columns("h.n")))
							.exist()
							.not()));
		}
	}

	private TemporaryTable matchedIds(Matches matches) {
		TemporaryTable table = this.database.temporary()
			.columns("n", matches.table().types().subList(2, matches.table().types().size()))
			.index(columns("n"))
			.create();
		this.database.prepare(table, this.database.update("insert into " + table + " select distinct "
				+ Sql.list(columns("n")) + " from " + matches.table() + " where n0 is not null"));
		return table;
	}

	private void set(Matches matches, Rows choices) {
		this.database.update(this.database.loadDialect()
			.update(new Target(matches.table().name(), List.of("seq"), List.of("h.seq"), choices), columns("n"),
					columns("h.n")));
	}

	/**
	 * Lets the remembered ids replace the dumped ones, in the columns that are not
	 * derived.
	 */
	void addTo(KeyRewrite rewrite, List<Slot> own) {
		String choices = this.remembered.choices();
		if (choices != null) {
			rewrite.take(choices, own, own.stream().map((slot) -> "n" + slot.index()).toList());
		}
	}

	/**
	 * Adds the remembered rows that the dump lacks to an id map, for references and
	 * filters. Their {@code seq} is negative.
	 */
	long addOthers(TemporaryTable map) {
		if (this.remembered.known() == null || !this.remembered.differ()) {
			return 0;
		}
		Rows others = Rows.of(this.remembered.known() + " k")
			.where("k.o0 is not null")
			.where(Rows.of(map + " x").where(Sql.equal(columns("x.o"), columns("k.o"))).exist().not());
		return this.database
			.update("insert into " + map + " " + others.select("-1 * row_number() over (order by k.lid), 0, "
					+ Sql.list(columns("k.o")) + ", " + Sql.list(columns("k.n")) + ", 0"));
	}

}
