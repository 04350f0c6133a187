package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.internal.shell.command.Notebook.Outcome;
import io.github.jpadatasets.internal.shell.console.Screen;
import org.jline.terminal.spi.SystemStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.internal.shell.command.Notebook.run;
import static org.assertj.core.api.Assertions.assertThat;

class DeletedataCommandTests {

	@BeforeEach
	void reset() {
		Notebook.reset();
	}

	@Test
	void previewsWithoutAsking() {
		Outcome outcome = run("deletedata", "book.folder:1", "--owned", "--dry-run", "--diff", "--exit-code");
		assertThat(outcome.code()).isEqualTo(3);
		assertThat(outcome.out()).contains("- book.note 10", "- book.folder 1", "Dry run of book.folder:1");
		assertThat(Notebook.folders()).containsExactly("Work", "Home");
	}

	@Test
	void needsYesWithoutATerminal() {
		Outcome refused = run("deletedata", "book.folder:1", "--owned");
		assertThat(refused.code()).isEqualTo(2);
		assertThat(refused.err()).contains("Add --yes");
		assertThat(Notebook.folders()).containsExactly("Work", "Home");
		assertThat(run("deletedata", "book.folder:1", "--owned", "--yes").out()).startsWith("Deleted book.folder:1");
		assertThat(Notebook.folders()).containsExactly("Home");
	}

	@Test
	void showsTheCostAndAsksOnATerminal() {
		List<String> words = List.of("deletedata", "book.folder:1", "--owned");
		Screen screen = new Screen("n\n", SystemStream.Input);
		assertThat(Notebook.dispatcher().run(words, screen.console())).isEqualTo(1);
		assertThat(screen.err()).contains("This deletes 2 rows:", "book.note", "Go on?");
		assertThat(Notebook.folders()).containsExactly("Work", "Home");
		assertThat(Notebook.dispatcher().run(words, new Screen("y\n", SystemStream.Input).console())).isZero();
		assertThat(Notebook.folders()).containsExactly("Home");
	}

	@Test
	void countsOnlyTheDeletingSpecsOfADataset() {
		assertThat(run("deletedata", "notes:1", "-y").err()).contains("The dataset notes deletes nothing");
		assertThat(run("deletedata", "folders", "-y", "--filter", "pk=1").err()).contains("--filter cannot narrow");
		assertThat(run("deletedata", "book.folder", "-y", "--filter", "pk=99").err()).contains("No row of book.folder");
		assertThat(run("deletedata", "folders", "-y").err()).contains("every row of book.folder", "--all-rows");
		assertThat(run("deletedata", "folders", "-y", "--all-rows", "--no-cascade").code()).isEqualTo(1);
		assertThat(Notebook.folders()).containsExactly("Work", "Home");
		assertThat(run("deletedata", "folders", "-y", "--all-rows").code()).isZero();
		assertThat(Notebook.folders()).isEmpty();
	}

	@Test
	void meansTheRowsThatDumpdataWouldCopy() {
		Outcome dumped = run("dumpdata", "book.folder:1", "--owned", "--save-as-new", "--set", "book.folder.name=a=b");
		assertThat(dumped.json().at("/specs/1"))
			.hasToString("{\"model\":\"book.note\",\"filter\":{\"folder__in\":[1]},\"save_as_new\":true}");
		assertThat(dumped.json().at("/objects/0/fields/name").asString()).isEqualTo("a=b");
		assertThat(run("dumpdata", "book.folder:1", "--save-as-new", "--delete-missing").err())
			.contains("Cannot combine --save-as-new with --delete-missing");
		assertThat(run("deletedata", "book.folder:1", "--owned", "-y", "--no-cascade").code()).isZero();
	}

}
