package io.github.jpadatasets.testsupport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.util.FileSystemUtils;

/**
 * A real MySQL, which takes MariaDB's place in all suites when {@code -Dmysqld=PATH}
 * names its program. Maven Central has no build of it. Its root has no password, so it
 * listens on the loopback address only.
 */
public final class MySqlServer {

	private static final String PROGRAM = System.getProperty("mysqld");

	/** Whether {@link Engine#MARIADB} is served by MySQL. */
	public static final boolean IN_USE = PROGRAM != null;

	private MySqlServer() {
	}

	/**
	 * Returns the tables that Hibernate makes in place of sequences, as MySQL has none.
	 */
	public static List<String> sequenceTables(Engine engine, JdbcTemplate jdbc) {
		return serves(engine) ? jdbc.queryForList("""
				select table_name from information_schema.columns where table_schema = database()
				group by table_name having group_concat(column_name) = 'next_val'""", String.class) : List.of();
	}

	public static boolean serves(Engine engine) {
		return IN_USE && engine == Engine.MARIADB;
	}

	/** Returns the port of a new server, which ends with the JVM. */
	static int start(List<String> options) throws IOException {
		Path folder = Files.createTempDirectory("mysql");
		Path log = folder.resolve("server.log");
		int port = freePort();
		try {
			run(folder, log, List.of("--initialize-insecure")).waitFor();
			List<String> all = new ArrayList<>(options);
			all.addAll(
					List.of("--port=" + port, "--socket=" + folder.resolve("socket"), "--mysqlx=0", "--skip-log-bin"));
			Process server = run(folder, log, all);
			Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(server, folder)));
			while (!Files.readString(log).contains("ready for connections")) {
				if (!server.isAlive()) {
					throw new IllegalStateException("MySQL did not start:\n" + Files.readString(log));
				}
				Thread.sleep(100);
			}
			return port;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IllegalStateException(ex);
		}
	}

	private static int freePort() throws IOException {
		try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			return socket.getLocalPort();
		}
	}

	private static Process run(Path folder, Path log, List<String> options) throws IOException {
		List<String> command = new ArrayList<>(List.of(PROGRAM, "--no-defaults",
				"--user=" + System.getProperty("user.name"), "--datadir=" + folder.resolve("data")));
		command.addAll(options);
		return new ProcessBuilder(command).redirectErrorStream(true)
			.redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
			.start();
	}

	private static void discard(Process server, Path folder) {
		server.destroyForcibly().onExit().join();
		try {
			FileSystemUtils.deleteRecursively(folder);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
