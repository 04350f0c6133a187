package io.github.jpadatasets.undo;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.jline.terminal.spi.SystemStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.shell.core.command.Command;

import static org.assertj.core.api.Assertions.assertThat;

class BindingCommandTests {

	@TempDir
	Path folder;

	private TestApplication site;

	private String dump;

	private ByteArrayOutputStream out;

	private ByteArrayOutputStream err;

	@BeforeEach
	void fill() throws IOException {
		this.site = Site.filled(Engine.H2);
		this.dump = Files.writeString(this.folder.resolve("pages.json"), Site.without("page", 2)).toString();
	}

	@Test
	void dryRunPrintsTheFingerprintThatExpectTakes() {
		assertThat(run(null, "loaddata", this.dump, "--dry-run", "--diff")).isZero();
		String text = this.out.toString(StandardCharsets.UTF_8);
		run(null, "loaddata", this.dump, "--dry-run", "--diff", "--format", "json");
		JsonNode json = JsonMapper.shared().readTree(this.out.toByteArray());
		String fingerprint = json.get("fingerprint").asString();
		assertThat(text).contains("- site.page 2\n", "    title: \"About\"\n")
			.endsWith("Database: " + json.get("database").asString() + "\nFingerprint: " + fingerprint + "\n");
		assertThat(json.at("/changes/0/fields/title").toString()).isEqualTo(Dumps.json("{'old':'About','new':null}"));
		assertThat(run(null, "loaddata", this.dump, "--expect", "0")).isOne();
		assertThat(pages()).isEqualTo(2);
		Path undo = this.folder.resolve("undo.json");
		assertThat(run(null, "loaddata", this.dump, "--expect", fingerprint, "--undo-file", undo.toString())).isZero();
		assertThat(this.out.toString(StandardCharsets.UTF_8)).endsWith("Undo file: " + undo + "\n");
		assertThat(pages()).isOne();
	}

	@Test
	void confirmShowsTheDiffAndLoadsOnlyAfterAYes() {
		assertThat(run(() -> "n", "loaddata", this.dump, "--confirm")).isOne();
		assertThat(this.err.toString(StandardCharsets.UTF_8)).containsSubsequence("- site.page 2", "title: \"About\"",
				"into jdbc:h2:", "Warning: ", "Go on? [y/N]", "Not confirmed");
		assertThat(pages()).isEqualTo(2);
		assertThat(run(() -> "y", "loaddata", this.dump, "--confirm")).isZero();
		assertThat(pages()).isOne();
	}

	@Test
	void confirmNeedsATerminalAndAFile() {
		assertThat(run(null, "loaddata", this.dump, "--confirm")).isEqualTo(2);
		assertThat(this.err.toString(StandardCharsets.UTF_8)).contains("--expect");
		assertThat(run(() -> "y", "loaddata", "-", "--confirm")).isEqualTo(2);
		assertThat(pages()).isEqualTo(2);
	}

	@Test
	void questionHoldsNoLockAndBinds() {
		for (List<String> words : List.of(List.of("loaddata", this.dump, "--confirm"),
				List.of("deletedata", "site.page:2"))) {
			assertThat(run(() -> {
				this.site.jdbc().update("update section set body = ? where id = 2", words.get(0));
				return "y";
			}, words.toArray(String[]::new))).isOne();
			assertThat(this.err.toString(StandardCharsets.UTF_8)).contains("rows have changed since the preview");
			assertThat(pages()).isEqualTo(2);
		}
		assertThat(run(() -> "y", "deletedata", "site.page:2")).isZero();
		assertThat(pages()).isOne();
	}

	private int pages() {
		return this.site.jdbc().queryForObject("select count(*) from page", Integer.class);
	}

	/** Without an answer, there is no terminal. */
	private int run(Supplier<String> answer, String... words) {
		this.out = new ByteArrayOutputStream();
		this.err = new ByteArrayOutputStream();
		InputStream keyboard = new InputStream() {

			private InputStream typed;

			@Override
			public int read() throws IOException {
				if (this.typed == null) {
					this.typed = new ByteArrayInputStream(answer.get().getBytes(StandardCharsets.UTF_8));
				}
				return this.typed.read();
			}

		};
		Console console = new Console(keyboard, this.out, this.err,
				(stream) -> answer != null && stream == SystemStream.Input);
		return new Dispatcher(this.site.context().getBeansOfType(Command.class).values(), false).run(List.of(words),
				console);
	}

}
