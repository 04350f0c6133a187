package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;

import org.springframework.jdbc.core.JdbcTemplate;

/**
 * A PostgreSQL of the benchmark's own, as durable as a fresh installation.
 */
final class Server implements AutoCloseable {

	private final EmbeddedPostgres postgres;

	private final JdbcTemplate jdbc;

	private int databases;

	Server() throws IOException {
		// The embedded server changes these three unless told otherwise.
		Map<String, String> defaults = Map.of("fsync", "on", "synchronous_commit", "on", "max_connections", "100");
		EmbeddedPostgres.Builder builder = EmbeddedPostgres.builder().setPGStartupWait(Duration.ofMinutes(1));
		defaults.forEach(builder::setServerConfig);
		this.postgres = builder.start();
		this.jdbc = new JdbcTemplate(this.postgres.getPostgresDatabase());
		defaults.forEach((name, value) -> Trial.expect("The setting " + name, value, show(name)));
	}

	String version() {
		return "PostgreSQL " + show("server_version");
	}

	private String show(String setting) {
		return this.jdbc.queryForObject("show " + setting, String.class);
	}

	Database createDatabase() {
		String name = "benchmark" + ++this.databases;
		this.jdbc.execute("create database " + name);
		return at("jdbc:postgresql://localhost:" + this.postgres.getPort() + "/" + name);
	}

	static Database at(String url) {
		return new Database(Engine.POSTGRESQL, url, "postgres", "");
	}

	@Override
	public void close() throws IOException {
		// Stopping gives the server only five seconds.
		this.jdbc.execute("checkpoint");
		this.postgres.close();
	}

}
