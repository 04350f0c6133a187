package io.github.jpadatasets.conformance;

import io.github.jpadatasets.testsupport.Engine;

class MariaDbConformanceTests extends AbstractConformanceTests {

	MariaDbConformanceTests() {
		super(Engine.MARIADB);
	}

}
