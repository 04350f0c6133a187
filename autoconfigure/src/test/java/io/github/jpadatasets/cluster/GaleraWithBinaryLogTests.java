package io.github.jpadatasets.cluster;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

import static org.assertj.core.api.Assertions.assertThat;

@EnabledIfSystemProperty(named = "galera", matches = ".+")
class GaleraWithBinaryLogTests extends GaleraSuite {

	GaleraWithBinaryLogTests() {
		super("--log-bin=binlog", "--log-slave-updates");
	}

	/** A session that has left the cluster is one of a single server. */
	@Test
	void loggingStatementsIsRefusedByName() {
		try (TestApplication alone = application(database(0))
			.properties("spring.datasource.hikari.connection-init-sql=set wsrep_on = 0, binlog_format = 'STATEMENT'")
			.start()) {
			assertThat(refusal(Reason.BAD_CONFIGURATION, () -> alone.load(authors("", author(1, "ann")))))
				.contains("binlog_format=STATEMENT", "Set binlog_format=ROW");
			assertThat(alone.dump(ALL)).contains("cluster.author");
		}
		assertThat(names()).isEmpty();
	}

}
