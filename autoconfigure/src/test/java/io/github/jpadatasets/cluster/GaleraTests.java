package io.github.jpadatasets.cluster;

import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@EnabledIfSystemProperty(named = "galera", matches = ".+")
class GaleraTests extends GaleraSuite {

	GaleraTests() {
		super("--skip-log-bin");
	}

}
