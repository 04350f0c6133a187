package io.github.jpadatasets.benchmark;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;

import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;

/**
 * Sets up and checks the tables of a workload in plain SQL, off the clock.
 */
final class Store {

	private final JdbcTemplate jdbc;

	private final Engine engine;

	private final boolean postgres;

	private final Workload workload;

	Store(TestApplication application, Workload workload) {
		this.jdbc = application.jdbc();
		this.engine = application.database().engine();
		this.postgres = this.engine == Engine.POSTGRESQL;
		this.workload = workload;
	}

	void empty() {
		if (this.postgres) {
			this.jdbc.execute("truncate " + String.join(", ", this.workload.tables()) + " restart identity");
		}
		else {
			withoutForeignKeys(this.workload.tables().stream().map((table) -> "truncate table " + table).toList());
		}
	}

	void fill() {
		empty();
		withoutForeignKeys(this.workload.fill());
	}

	void change() {
		this.workload.change().forEach(this.jdbc::execute);
	}

	private void withoutForeignKeys(List<String> statements) {
		String script = String.join(";", statements);
		switch (this.engine) {
			case POSTGRESQL ->
				this.jdbc.execute("begin; set local session_replication_role = replica;" + script + "; commit");
			case H2 ->
				this.jdbc.execute("set referential_integrity false;" + script + "; set referential_integrity true");
			case MARIADB -> statements
				.forEach((statement) -> this.jdbc.execute("set statement foreign_key_checks = 0 for " + statement));
		}
	}

	/** Leaves the tables as those of a database that has been at rest. */
	void analyze() {
		String tables = String.join(", ", this.workload.tables());
		this.jdbc.execute(switch (this.engine) {
			case POSTGRESQL -> "vacuum analyze " + tables;
			case H2 -> "analyze";
			case MARIADB -> "analyze table " + tables;
		});
	}

	/** Keeps one run from paying for the dirty pages and the garbage of the last. */
	void settle() {
		if (this.postgres && this.workload.rows() >= 50_000) {
			this.jdbc.execute("checkpoint");
			System.gc();
		}
	}

	/** Counts and hashes all rows, in any order. */
	List<String> checksum() {
		return checksum(this.workload.tables().stream().map((table) -> "select * from " + table).toList());
	}

	List<String> checksum(List<String> queries) {
		return queries.stream().map(this.postgres ? this::hashInDatabase : this::hashHere).toList();
	}

	private String hashInDatabase(String query) {
		return this.jdbc.queryForObject(
				"select count(*) || ':' || coalesce(sum(hash_record_extended(t, 0)), 0) from (" + query + ") t",
				String.class);
	}

	private String hashHere(String query) {
		LongSummaryStatistics hashes = new LongSummaryStatistics();
		this.jdbc.query(query, (RowCallbackHandler) (row) -> {
			CRC32C hash = new CRC32C();
			for (int column = row.getMetaData().getColumnCount(); column > 0; column--) {
				hash.update((row.getString(column) + "\0").getBytes(StandardCharsets.UTF_8));
			}
			hashes.accept(hash.getValue());
		});
		return hashes.getCount() + ":" + hashes.getSum();
	}

	void execute(String sql) {
		this.jdbc.execute(sql);
	}

	long number(String query) {
		return this.jdbc.queryForObject(query, Long.class);
	}

	/** Gives a count of the rows that were inserted or updated since this call. */
	LongSupplier watchWrites() {
		long now = number("select txid_current()");
		return () -> this.workload.tables()
			.stream()
			.mapToLong((table) -> number("select count(*) from " + table + " where xmin::text::bigint > " + now))
			.sum();
	}

}
