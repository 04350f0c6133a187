package io.github.jpadatasets.internal.signature;

import io.github.jpadatasets.testsupport.Engine;

class H2DriftTests extends AbstractDriftTests {

	H2DriftTests() {
		super(Engine.H2);
	}

}
