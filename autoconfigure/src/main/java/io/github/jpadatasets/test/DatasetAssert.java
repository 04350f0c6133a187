package io.github.jpadatasets.test;

import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.support.Texts;
import org.assertj.core.api.AbstractAssert;

import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;

/**
 * Compares the database with a dump. They match if loading the dump would change nothing:
 * a field that an object leaves out is not compared, and further rows count where a spec
 * says {@code delete_missing}. A row without an id matches one stored row that has its
 * values, and names tie references together. The comparison is a dry run. Inside a
 * transaction it flushes first, and so sees what the test has done so far.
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
	 * ({@code pages.page.updated_at}). With {@code pk}, ids only tie references together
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
		Optional<ExpectedDump.Mismatch> mismatch;
		try {
			ExpectedDump expected = new ExpectedDump(file, name, this.actual, this.ignored);
			if (Boolean.getBoolean(ExpectedDump.UPDATE_PROPERTY)) {
				expected.rewrite();
			}
			mismatch = expected.mismatch();
		}
		catch (DatasetException ex) {
			AssertionError failure = failure("The database cannot be shown to match %s, as a dry run of it fails:\n%s",
					name, ex.getMessage());
			failure.initCause(ex);
			throw failure;
		}
		if (mismatch.isPresent()) {
			List<String> unknown = mismatch.get().unknownFields();
			AssertionError failure = failure("""
					The database does not match %s.
					(+ only in the file, - only in the database, ~ database -> file)
					%s%s
					To accept the database's state, run the test with -D%s=true.""", name, mismatch.get().differences(),
					unknown.isEmpty() ? "" : "\nNo field of these models is named " + Texts.list(unknown)
							+ ", so ignoring that has no effect.",
					ExpectedDump.UPDATE_PROPERTY);
			failure.initCause(mismatch.get().cause());
			throw failure;
		}
		return this;
	}

}
