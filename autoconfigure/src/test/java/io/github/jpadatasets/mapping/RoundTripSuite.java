package io.github.jpadatasets.mapping;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.DumpSchema;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.Input;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.core.io.ByteArrayResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * What must hold for every mapping. A subclass brings its entities, a {@link #fill} and a
 * {@link #drift}. The source is filled and dumped in one {@link Place}, and all else
 * happens in another.
 */
@Tag("round-trip")
abstract class RoundTripSuite extends MappingSuite {

	private final Map<Engine, Source> sources = new EnumMap<>(Engine.class);

	/** Writes the rows that are dumped. */
	abstract void fill(Rows rows);

	/** Edits, inserts and deletes rows of a filled database. */
	abstract void drift(Rows rows);

	/** Whether the entities show every stored link: none is hidden or dangles. */
	boolean hibernateLoadsEveryLink() {
		return true;
	}

	@ParameterizedTest
	@EnumSource
	void arrivesExactlyInAnEmptySchema(Input input) {
		LoadReport report = input.load(application(), source().dump());
		assertTablesEqualSource();
		assertThat(report.total().inserted()).isEqualTo(rowsIn(source().dump())).isPositive();
		assertThat(dump(EVERYTHING)).isEqualTo(source().dump());
		assertThat(DumpSchema.violations(source().dump())).isEmpty();
	}

	@ParameterizedTest
	@EnumSource
	void secondLoadWritesNoRow(Input input) {
		Object whileEmpty = writeMark();
		input.load(application(), source().dump());
		Object loaded = writeMark();
		LoadReport report = input.load(application(), source().dump());
		assertThat(writeMark()).isEqualTo(loaded).isNotEqualTo(whileEmpty);
		assertThat(report.hasChanges()).isFalse();
		assertThat(report.total().unchanged()).isEqualTo(rowsIn(source().dump()));
	}

	@Test
	void loadUndoesAndRedoesDrift() {
		// The drift inserts rows, and so needs the id generators to have moved.
		Input.FILE.load(application(), source().dump());
		write(this::drift);
		Tables drifted = tables();
		String driftedDump = dump(EVERYTHING);
		assertThat(loadSource().hasChanges()).isTrue();
		tables().withoutVersions().assertEqualTo(source().tables().withoutVersions());
		load(driftedDump);
		tables().withoutVersions().assertEqualTo(drifted.withoutVersions());
	}

	@Test
	void undoTakesBackWhatThePreviewShowed(@TempDir Path folder) {
		assumeTrue(this.engine == Engine.H2 || Boolean.getBoolean("undo.everywhere"),
				"Slow on a server; -Dundo.everywhere=true runs it there");
		String nothing = dump(EVERYTHING);
		Input.FILE.load(application(), source().dump());
		write(this::drift);
		Tables drifted = tables().withoutVersions();
		for (String dump : List.of(source().dump(), nothing)) {
			String fingerprint = application().load(dump, LoadOptions.defaults().dryRun()).fingerprint().orElseThrow();
			LoadReport report = application().load(dump,
					LoadOptions.defaults().expect(fingerprint).undoDirectory(folder));
			application().service().load(report.undoFile().orElseThrow());
			tables().withoutVersions().assertEqualTo(drifted);
		}
	}

	@Test
	void mergeAppliesWhatTheDumpChanged() {
		assumeTrue(this.engine == Engine.H2 || Boolean.getBoolean("merge.everywhere"),
				"Slow on a server; -Dmerge.everywhere=true runs it there");
		String nothing = dump(EVERYTHING);
		Input.FILE.load(application(), source().dump());
		write(this::drift);
		String drifted = dump(EVERYTHING);
		assertThat(application().load(drifted, mergingSince(source().dump())).hasChanges()).isFalse();
		application().load(source().dump(), mergingSince(drifted));
		tables().withoutVersions().assertEqualTo(source().tables().withoutVersions());
		application().load(nothing, mergingSince(source().dump()));
		assertThat(tables().rows()).isEmpty();
	}

	private static LoadOptions mergingSince(String base) {
		return LoadOptions.defaults().base(new ByteArrayResource(base.getBytes(StandardCharsets.UTF_8)));
	}

	@Test
	void travelsToAnotherDatabaseAndBack() {
		// Between them, the three runs go both ways between each two databases.
		if (this.engine == Engine.MARIADB && Engine.POSTGRESQL.isChosen()) {
			assertTravelsThrough(application(Engine.POSTGRESQL));
			empty(application());
		}
		assertTravelsThrough(application((this.engine != Engine.H2) ? Engine.H2 : Engine.POSTGRESQL));
	}

	private void assertTravelsThrough(TestApplication other) {
		empty(other);
		Input.FILE.load(other, source().dump());
		String returning = other.dump(EVERYTHING);
		load(returning);
		assertTablesEqualSource();
		assertThat(returning).isEqualTo(source().dump());
	}

	/** Each run leaves its own dump, and loads those of the runs before it. */
	@Test
	@Tag(Exchange.PROPERTY)
	@EnabledIfSystemProperty(named = Exchange.PROPERTY, matches = ".+")
	void arrivesFromOtherVersionsOfHibernate() throws IOException {
		SignatureService signatures = application().context().getBean(SignatureService.class);
		Exchange own = Exchange.own(getClass().getSimpleName() + "-" + this.engine);
		Files.writeString(own.dump(), source().dump());
		Files.writeString(own.tables(), source().tables().text());
		signatures.write(signatures.current(), own.signature(), 2);
		for (Exchange other : own.others()) {
			String dump = Files.readString(other.dump());
			empty(application());
			load(dump);
			assertThat(tables().text()).as("%s", other).isEqualTo(Files.readString(other.tables()));
			assertThat(dump(EVERYTHING)).as("%s", other).isEqualTo(dump);

			assertThat(own.signature()).as("%s", other).hasSameTextualContentAs(other.signature());

		}
	}

	@Test
	void dumpOfEmptyTablesDeletesEveryRow() {
		String nothing = dump(EVERYTHING);
		loadSource();
		load(nothing);
		assertThat(tables().rows()).isEmpty();
	}

	@Test
	void followingBringsExactlyWhatEachRowNeeds() {
		loadSource();
		FollowCheck check = new FollowCheck(application(), source().dump());

		for (String slice : hibernateLoadsEveryLink() ? check.compareWithHibernate() : check.slices()) {
			for (Input input : Input.values()) {
				empty(application());
				assertThat(input.load(application(), slice).total().inserted()).isEqualTo(rowsIn(slice));
			}
		}
	}

	@Test
	void travelsAsYaml() {
		assumeTrue(this.engine == Engine.H2 || Boolean.getBoolean("yaml.everywhere"),
				"Slow on a server; -Dyaml.everywhere=true runs it there");
		loadSource();
		ByteArrayOutputStream yaml = new ByteArrayOutputStream();
		application().service().dump(List.of(EVERYTHING), yaml, DumpOptions.defaults().asYaml());
		empty(application());
		load(yaml.toString(StandardCharsets.UTF_8));
		assertTablesEqualSource();
		assertThat(dump(EVERYTHING)).isEqualTo(source().dump());
	}

	@Test
	void stillLoadsWithEveryFieldMaskedThatCanBe() {
		assumeTrue(this.engine == Engine.H2 || Boolean.getBoolean("masking.everywhere"),
				"Slow on a server; -Dmasking.everywhere=true runs it there");
		loadSource();
		String masked = new MaskCheck(application()).dump(source().dump());
		String suggested = new MaskCheck(application()).dumpAsSuggested();
		empty(application());
		assertThat(application().load(suggested, LoadOptions.defaults().allowMasked()).total().inserted())
			.isEqualTo(rowsIn(source().dump()));
		for (Input input : Input.values()) {
			empty(application());
			assertThat(input.load(application(), masked, LoadOptions.defaults().allowMasked()).total().inserted())
				.isEqualTo(rowsIn(source().dump()));
			assertThat(dump(EVERYTHING)).isEqualTo(masked.replace("\"masked\": true,\n", ""))
				.isNotEqualTo(source().dump());
		}
	}

	/** The originals stay, and each has an equal copy whose references lead to copies. */
	void assertCopies(DatasetSpec... specs) {
		Tables copies = source().tables().withKeys(copy(specs)).minus(source().tables());
		tables().assertEqualTo(source().tables().plus(copies));
	}

	/** The originals are missing from the dump of their copies, and go. */
	void assertCopiesReplaceOriginals() {
		Tables copies = source().tables().withKeys(copy(EVERYTHING.saveAsNew()));
		tables().assertEqualTo(copies);
	}

	private Map<Object, Object> copy(DatasetSpec... specs) {
		loadSource();
		String dump = dump(specs);
		LoadReport report = load(dump);
		assertThat(report.total().inserted()).isEqualTo(rowsIn(dump)).isPositive();
		Map<Object, Object> newKeys = new HashMap<>();
		report.newKeys().values().forEach(newKeys::putAll);
		return newKeys;
	}

	/** Checks how some fields of a row are written. */
	void assertDumped(String name, String fields) {
		Map<?, ?> expected = (Map<?, ?>) Json.parse(Dumps.json("{" + fields + "}"));
		Map<String, Object> actual = new HashMap<>(dumpedFields(name));
		actual.keySet().retainAll(expected.keySet());
		assertThat(actual).isEqualTo(expected);
	}

	Map<String, Object> dumpedFields(String name) {
		return Dumps.fields(Dumps.named(source().dump(), name));
	}

	/** Returns a source row's key, as JSON. */
	String key(String name) {
		return Json.write(Dumps.named(source().dump(), name).get("pk"));
	}

	LoadReport loadSource() {
		return load(source().dump());
	}

	void assertTablesEqualSource() {
		tables().assertEqualTo(source().tables());
	}

	Source source() {
		return this.sources.computeIfAbsent(this.engine, (engine) -> Place.SOURCE.call(() -> {
			try (TestApplication application = start(engine)) {
				vendor().spreadIdentities(application.jdbc());
				write(application, this::fill);
				return new Source(Tables.of(application.database()), application.dump(EVERYTHING));
			}
		}));
	}

	private Object writeMark() {
		return vendor().writeMark(application().jdbc());
	}

	private static long rowsIn(String dump) {
		return Dumps.objects(dump).stream().distinct().count();
	}

	record Source(Tables tables, String dump) {
	}

}
