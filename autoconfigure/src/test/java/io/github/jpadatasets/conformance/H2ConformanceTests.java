package io.github.jpadatasets.conformance;

import io.github.jpadatasets.testsupport.Engine;

class H2ConformanceTests extends AbstractConformanceTests {

	H2ConformanceTests() {
		super(Engine.H2);
	}

}
