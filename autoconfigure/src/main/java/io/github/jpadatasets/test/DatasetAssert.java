package io.github.jpadatasets.test;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import org.assertj.core.api.AbstractAssert;

import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;

/**
 * Compares the database with a dump. They match if loading the dump would change nothing:
 * a field that an object leaves out is not compared, and further rows count where a spec
 * says {@code delete_missing}. The comparison is a dry run. Inside a transaction it
 * flushes first, and so sees what the test has done so far.
 * <p>
 * With the system property {@code datasets.test.update=true}, each expected file is first
 * rewritten from the database, by its own specs. A file on the class path is rewritten in
 * the project's sources too.
 *
 * @see DatasetAssertions#assertThat(DatasetService)
 */
public final class DatasetAssert extends AbstractAssert<DatasetAssert, DatasetService> {

	private IgnoredFields ignored = new IgnoredFields(List.of());

	DatasetAssert(DatasetService service) {
		super(service, DatasetAssert.class);
	}

	/**
	 * Leave fields out of the comparisons that follow.
	 * @param fields each a name, for every model ({@code updated_at} or
	 * {@code updatedAt}); a path into an embeddable ({@code audit.updated_at}); or either
	 * of them after the label that objects have in the file
	 * ({@code pages.page.updated_at})
	 * @return this assertion
	 */
	public DatasetAssert ignoring(String... fields) {
		this.ignored = this.ignored.and(List.of(fields));
		return this;
	}

	/**
	 * Verify that the database matches a dump.
	 * @param location the dump, such as {@code classpath:expected.json} or
	 * {@code file:expected.json}; without a prefix, on the class path
	 * @return this assertion
	 * @throws AssertionError with the differences, or with the reason why the dump cannot
	 * be compared
	 */
	public DatasetAssert matches(String location) {
		return matches(new DefaultResourceLoader().getResource(location), location);
	}

	/**
	 * Verify that the database matches a dump.
	 * @param expected the dump, which may be read several times
	 * @return this assertion
	 * @throws AssertionError with the differences, or with the reason why the dump cannot
	 * be compared
	 */
	public DatasetAssert matches(Resource expected) {
		return matches(expected, expected.getDescription());
	}

	private DatasetAssert matches(Resource file, String name) {
		isNotNull();
		String differences;
		try {
			ExpectedDump expected = new ExpectedDump(file, name, this.actual, this.ignored);
			if (Boolean.getBoolean(ExpectedDump.UPDATE_PROPERTY)) {
				expected.rewrite();
			}
			differences = expected.differences();
		}
		catch (DatasetException ex) {
			AssertionError failure = failure("The database cannot be shown to match %s, as a dry run of it fails:\n%s",
					name, ex.getMessage());
			failure.initCause(ex);
			throw failure;
		}
		if (!differences.isEmpty()) {
			throw failure("""
					The database does not match %s.
					(+ only in the file, - only in the database, ~ database -> file)
					%s
					To accept the database's state, run the test with -D%s=true.""", name, differences,
					ExpectedDump.UPDATE_PROPERTY);
		}
		return this;
	}

}
