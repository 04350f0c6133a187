package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.shell.core.command.Command;

/**
 * A small application on H2 for the tests of the commands: folders with notes in them.
 */
final class Notebook {

	static final TestApplication APPLICATION = TestApplication.on(Engine.H2.create(), Folder.class, Note.class)
		.createSchema()
		.configuration(Datasets.class)
		.autoConfiguration(DatasetCommandsAutoConfiguration.class)
		.start();

	private Notebook() {
	}

	static void reset() {
		APPLICATION.jdbc()
			.batchUpdate("delete from note", "delete from folder",
					"insert into folder (id, name) values (1, 'Work'), (2, 'Home')",
					"insert into note (id, folder_id, text) values (10, 1, 'Call'), (20, 2, 'Cook')");
	}

	static List<String> folders() {
		return APPLICATION.jdbc().queryForList("select name from folder order by id", String.class);
	}

	static Dispatcher dispatcher() {
		return new Dispatcher(APPLICATION.context().getBeansOfType(Command.class).values(), false);
	}

	static Outcome run(String... words) {
		return runWithInput("", words);
	}

	static Outcome runWithInput(String input, String... words) {
		Screen screen = new Screen(input);
		int code = dispatcher().run(List.of(words), screen.console());
		return new Outcome(code, screen.out(), screen.err());
	}

	record Outcome(int code, String out, String err) {

		JsonNode json() {
			return JsonMapper.shared().readTree(this.out);
		}

	}

	@Entity(name = "Folder")
	@DatasetModel("book.folder")
	static class Folder {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

		@OneToMany(mappedBy = "folder", cascade = CascadeType.REMOVE)
		List<Note> notes;

	}

	@Entity(name = "Note")
	@DatasetModel("book.note")
	static class Note {

		@Id
		Long id;

		@ManyToOne(optional = false)
		Folder folder;

		String text;

	}

	@Configuration(proxyBeanMethods = false)
	static class Datasets {

		@Bean
		Dataset folders() {
			return Dataset.named("folders")
				.description("All folders")
				.specs(DatasetSpec.of(Folder.class).deleteMissing());
		}

		@Bean
		DatasetSpec notes() {
			return DatasetSpec.of(Note.class).filter("folder__in", DatasetSpec.ARGUMENTS);
		}

	}

}
