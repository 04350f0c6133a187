package io.github.jpadatasets.undo;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A process that dies at the two moments which matter: the last before the commit, and
 * the first after it.
 */
@RunsOn(Engine.POSTGRESQL)
class KilledLoadTests {

	private static final int KILLED = 137;

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void leavesAWholeUndoFile(boolean committed, @TempDir Path folder) throws Exception {
		TestApplication site = Site.filled(Engine.POSTGRESQL);
		Tables before = Tables.of(site.database());
		Path undo = folder.resolve("undo.json");
		ProcessBuilder builder = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:TieredStopAtLevel=1", getClass().getName(), site.database().url(), site.database().user(),
				site.database().password(), undo.toString(), String.valueOf(committed));
		builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
		Process process = builder.redirectErrorStream(true).start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		assertThat(process.waitFor()).as(output).isEqualTo(KILLED);
		assertThat(site.jdbc().queryForObject("select count(*) from page", Integer.class)).isEqualTo(committed ? 1 : 2);
		assertThat(site.service().load(undo).hasChanges()).isEqualTo(committed);
		Tables.of(site.database()).withoutVersions().assertEqualTo(before.withoutVersions());
	}

	/** Halting runs no hook and flushes nothing, like SIGKILL. */
	public static void main(String[] arguments) {
		boolean commits = Boolean.parseBoolean(arguments[4]);
		TransactionSynchronization death = new TransactionSynchronization() {

			@Override
			public int getOrder() {
				return commits ? HIGHEST_PRECEDENCE : LOWEST_PRECEDENCE;
			}

			@Override
			public void beforeCompletion() {
				if (!commits) {
					afterCommit();
				}
			}

			@Override
			public void afterCommit() {
				Runtime.getRuntime().halt(KILLED);
			}

		};
		try (TestApplication site = Site.on(new Database(Engine.POSTGRESQL, arguments[0], arguments[1], arguments[2]))
			.start()) {
			site.load(Site.without("page", 2), LoadOptions.defaults()
				.undoFile(Path.of(arguments[3]))
				.progressListener(
						(step, rows, fraction) -> TransactionSynchronizationManager.registerSynchronization(death)));
		}
	}

}
