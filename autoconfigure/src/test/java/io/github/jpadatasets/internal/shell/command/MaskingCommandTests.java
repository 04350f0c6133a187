package io.github.jpadatasets.internal.shell.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import io.github.jpadatasets.internal.shell.command.Notebook.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static io.github.jpadatasets.internal.shell.command.Notebook.run;
import static org.assertj.core.api.Assertions.assertThat;

class MaskingCommandTests {

	@TempDir
	Path folder;

	@BeforeEach
	void reset() {
		Notebook.reset();
	}

	@Test
	void suggestPrintsYamlOrJson() {
		assertThat(run("masking", "suggest").out()).contains("""
				datasets:
				  masking:
				    rules:
				      book.folder:
				        pk: keep  # an id
				        name: review  # nothing found
				""");
		assertThat(run("masking", "suggest", "--format", "json").json().at("/fields/0")).hasToString(
				"{\"model\":\"book.folder\",\"field\":\"pk\",\"personal\":false,\"rule\":\"keep\",\"reason\":\"an id\"}");
		assertThat(run("masking", "suggest", "--unit", "other").code()).isEqualTo(2);
	}

	@Test
	void suggestReplacesItsOwnFileButNoReviewedOne() throws IOException {
		Path file = this.folder.resolve("masking.yaml");
		assertThat(run("masking", "suggest", "-o", file.toString()).code()).isZero();
		assertThat(run("masking", "suggest", "-o", file.toString()).code()).isZero();
		assertThat(file).hasContent(run("masking", "suggest").out());
		String reviewed = Files.readString(file).replace("name: review", "name: keep");
		Files.writeString(file, reviewed);
		assertThat(run("masking", "suggest", "-o", file.toString()).err()).contains("nothing was written");
		assertThat(file).hasContent(reviewed);
		assertThat(run("masking", "suggest", "-o", this.folder.resolve("no/file").toString()).err())
			.contains("its folder does not exist");
	}

	@Test
	void checkExitsWithThreeForAPersonalFieldWithoutARule() {
		Outcome outcome = run("masking", "check");
		assertThat(outcome.code()).isEqualTo(3);
		assertThat(outcome.out()).contains("book.note.text").doesNotContain("book.folder.name", "Cook");
	}

	@Test
	void dumpdataUsesTheSuggestionsAndListsTheRest() {
		Outcome outcome = run("dumpdata", "--all", "--mask-suggested");
		assertThat(outcome.out()).contains("\"masked\"", "Work").doesNotContain("Cook");
		assertThat(outcome.err()).contains("need review: book.folder.name");
		String file = this.folder.resolve("dump.json").toString();
		assertThat(run("dumpdata", "--all", "--mask-suggested", "-o", file).out()).contains("book.note.text: text",
				"went out unmasked: book.folder.name");
		assertThat(run("dumpdata", "--all", "--mask-suggested", "-o", file, "--format=json").out()).contains(
				"\"unmasked\":[\"book.folder.name\"],\"suggested\":{\"book.note.text\":\"text\"},\"review\":[\"book.folder.name\"]");
	}

}
