package io.github.jpadatasets.internal.snapshot;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class PlatformTests {

	@ParameterizedTest
	@CsvSource({ "hibernate-core-7.4.15.Final, hibernate-core==7.4.15.Final", "ST4-4.3.4, ST4==4.3.4",
			"log4j-1.2-api-2.26.1, log4j-1.2-api==2.26.1", "guava-33.7.1-jre, guava==33.7.1-jre",
			"shop-0.1.0-SNAPSHOT, shop==0.1.0-SNAPSHOT", "shop-1.0-20260504.093000-7, shop==1.0-20260504.093000-7",
			"javax.inject-1, javax.inject==1", "tools, tools" })
	void splitsAJarsNameFromItsVersion(String jar, String pinned) {
		assertThat(Platform.pin(jar)).isEqualTo(pinned);
	}

}
