package io.github.jpadatasets.internal.signature;

import io.github.jpadatasets.testsupport.Engine;

class H2DescriptionTests extends AbstractDescriptionTests {

	H2DescriptionTests() {
		super(Engine.H2);
	}

}
