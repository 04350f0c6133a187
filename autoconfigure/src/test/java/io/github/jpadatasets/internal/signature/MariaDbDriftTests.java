package io.github.jpadatasets.internal.signature;

import io.github.jpadatasets.testsupport.Engine;

class MariaDbDriftTests extends AbstractDriftTests {

	MariaDbDriftTests() {
		super(Engine.MARIADB);
	}

}
