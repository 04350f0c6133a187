package io.github.jpadatasets.undo;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.testsupport.EachDatabase;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Runs a class's tests on each database, each on a freshly filled {@link Site}.
 */
@ParameterizedClass
@EachDatabase
abstract class SiteSuite {

	static final LoadOptions DEFAULTS = LoadOptions.defaults();

	@Parameter
	Engine engine;

	@TempDir
	Path folder;

	TestApplication site;

	@BeforeEach
	void fill() {
		this.site = Site.filled(this.engine);
	}

	Tables tables() {
		return Tables.of(this.site.database());
	}

	void sql(String... statements) {
		Stream.of(statements).forEach(this.site.jdbc()::execute);
	}

	List<String> column(String query) {
		return this.site.jdbc().queryForList(query, String.class);
	}

	/** Runs what must fail and change nothing. */
	DatasetException refusalOf(ThrowingCallable load) {
		Tables before = tables();
		DatasetException refusal = catchThrowableOfType(DatasetException.class, load);
		assertThat(refusal).as("the load's failure").isNotNull();
		tables().assertEqualTo(before);
		return refusal;
	}

	/** Stores a status that the enum does not have. */
	void withObsoleteStatus(int page) {
		this.site.jdbc()
			.queryForList(
					"select constraint_name from information_schema.table_constraints where lower(table_name) = 'page'"
							+ " and constraint_type = 'CHECK' and constraint_name not like '%not_null'"
							+ ((this.engine == Engine.MARIADB) ? " and table_schema = database()" : ""),
					String.class)
			.forEach((name) -> sql((this.engine == Engine.MARIADB) ? "alter table page modify status varchar(20)"
					: "alter table page drop constraint " + name));
		sql("update page set status = 'GONE' where id = " + page);
	}

}
