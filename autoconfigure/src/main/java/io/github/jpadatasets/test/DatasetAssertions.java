package io.github.jpadatasets.test;

import io.github.jpadatasets.DatasetService;

/**
 * The entry point of assertions about the database. <pre>
 * DatasetAssertions.assertThat(service).ignoring("updated_at").matches("classpath:expected.json");
 * </pre>
 */
public final class DatasetAssertions {

	private DatasetAssertions() {
	}

	/**
	 * Start an assertion about the database behind a service.
	 * @param service the application's service
	 * @return the assertion
	 */
	public static DatasetAssert assertThat(DatasetService service) {
		return new DatasetAssert(service);
	}

}
