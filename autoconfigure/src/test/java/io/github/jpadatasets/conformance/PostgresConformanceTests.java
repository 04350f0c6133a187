package io.github.jpadatasets.conformance;

import io.github.jpadatasets.testsupport.Engine;

class PostgresConformanceTests extends AbstractConformanceTests {

	PostgresConformanceTests() {
		super(Engine.POSTGRESQL);
	}

}
