package io.github.jpadatasets.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;

import org.springframework.dao.DataAccessException;
import org.springframework.util.FileSystemUtils;

/**
 * Two nodes of MariaDB Galera, from the installation that {@code -Dgalera=/usr} names.
 * Their root has no password, so every listener is bound to the loopback address.
 */
final class GaleraCluster implements AutoCloseable {

	private static final String HOST = "127.0.0.1";

	private static final Duration LONGEST_START = Duration.ofSeconds(40);

	private final Path installation = Path.of(System.getProperty("galera"));

	private final List<Ports> nodes = List.of(Ports.free(), Ports.free());

	private final List<Process> servers = new ArrayList<>();

	private final Path folder = Files.createTempDirectory("galera");

	private final List<String> options;

	GaleraCluster(String... options) throws IOException {
		this.options = List.of(options);
		Runtime.getRuntime().addShutdownHook(new Thread(this::close));
	}

	/**
	 * The second node gets a copy of the first's files, and so needs no state transfer.
	 */
	void start() throws IOException, InterruptedException {
		Process install = run(0,
				List.of(this.installation.resolve("bin/mariadb-install-db").toString(), "--no-defaults",
						"--basedir=" + this.installation, "--datadir=" + data(0), "--innodb-log-file-size=16M",
						"--auth-root-authentication-method=normal", "--skip-test-db"));
		if (install.waitFor() != 0) {
			throw new IllegalStateException("MariaDB was not initialised:\n" + Files.readString(log(0)));
		}
		Process first = start(0, true);
		first.destroy();
		first.waitFor();
		FileSystemUtils.copyRecursively(data(0), data(1));
		provideTransferScript();
		start(0, true);
		start(1, false);
	}

	/** The server runs this on both nodes. It opens no port, as rsync would. */
	private void provideTransferScript() throws IOException {
		String state = Files.readString(data(0).resolve("grastate.dat"))
			.replaceAll("(?s).*uuid: +(\\S+).*seqno: +(\\S+).*", "$1:$2");
		Path script = Files.writeString(this.folder.resolve("wsrep_sst_copied"), """
				#!/bin/sh
				case "$*" in
				*joiner*) echo "ready %s"; echo "%s" ;;
				*) echo "done %2$s" ;;
				esac
				""".formatted(HOST + ":" + this.nodes.get(1).sst(), state));
		Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
	}

	Database database(int node, String name) {
		return new Database(Engine.MARIADB,
				"jdbc:mariadb://" + HOST + ":" + this.nodes.get(node).sql() + "/" + name + "?socketTimeout=60000",
				"root", "");
	}

	private Process start(int node, boolean bootstraps) throws IOException, InterruptedException {
		Ports ports = this.nodes.get(node);
		List<String> command = new ArrayList<>(List.of(this.installation.resolve("sbin/mariadbd").toString(),
				"--no-defaults", "--user=" + System.getProperty("user.name"), "--basedir=" + this.installation,
				"--datadir=" + data(node), "--socket=" + this.folder.resolve("socket" + node), "--bind-address=" + HOST,
				"--port=" + ports.sql(), "--skip-name-resolve", "--character-set-server=utf8mb4",
				"--innodb-log-file-size=16M", "--innodb-flush-log-at-trx-commit=0", "--binlog-format=ROW",
				"--innodb-autoinc-lock-mode=2", "--wsrep-on=ON",
				"--wsrep-provider=" + this.installation.resolve("lib/galera/libgalera_smm.so"),
				"--wsrep-node-address=" + HOST + ":" + ports.group(),
				"--wsrep-cluster-address=gcomm://" + (bootstraps ? "" : HOST + ":" + this.nodes.get(0).group()),
				"--wsrep-sst-method=copied", "--wsrep-sst-receive-address=" + HOST + ":" + ports.sst(),
				"--wsrep-provider-options=gmcast.listen_addr=tcp://%1$s:%2$d;ist.recv_addr=%1$s:%3$d;ist.recv_bind=%1$s:%3$d;gcache.size=64M"
					.formatted(HOST, ports.group(), ports.ist())));
		command.addAll(this.options);
		Process server = run(node, command);
		Instant limit = Instant.now().plus(LONGEST_START);
		while (!isSynced(node)) {
			if (!server.isAlive() || Instant.now().isAfter(limit)) {
				throw new IllegalStateException("The node did not start:\n" + Files.readString(log(node)));
			}
			Thread.sleep(200);
		}
		return server;
	}

	private boolean isSynced(int node) {
		try {
			return "Synced".equals(status(node, "wsrep_local_state_comment"))
					&& "ON".equals(status(node, "wsrep_ready"));
		}
		catch (DataAccessException ex) {
			return false;
		}
	}

	String status(int node, String name) {
		return database(node, "").jdbc()
			.queryForObject("show status like '" + name + "'", (row, i) -> row.getString(2));
	}

	private Process run(int node, List<String> command) throws IOException {
		ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true)
			.redirectOutput(ProcessBuilder.Redirect.appendTo(log(node).toFile()));
		builder.environment().put("PATH", this.folder + ":" + System.getenv("PATH"));
		Process process = builder.start();
		this.servers.add(process);
		return process;
	}

	private Path data(int node) {
		return this.folder.resolve("data" + node);
	}

	private Path log(int node) {
		return this.folder.resolve("node" + node + ".log");
	}

	@Override
	public void close() {
		this.servers.forEach((server) -> server.destroyForcibly().onExit().join());
		FileSystemUtils.deleteRecursively(this.folder.toFile());
	}

	private record Ports(int sql, int group, int ist, int sst) {

		static Ports free() throws IOException {
			try (ServerSocket sql = open();
					ServerSocket group = open();
					ServerSocket ist = open();
					ServerSocket sst = open()) {
				return new Ports(sql.getLocalPort(), group.getLocalPort(), ist.getLocalPort(), sst.getLocalPort());
			}
		}

		private static ServerSocket open() throws IOException {
			return new ServerSocket(0, 1, InetAddress.getByName(HOST));
		}

	}

}
