package io.github.jpadatasets.internal.support;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class DatabaseNamesTests {

	@ParameterizedTest
	@CsvSource(delimiter = ' ', textBlock = """
			jdbc:postgresql://db:5432/shop?user=ann&password=a@b/c jdbc:postgresql://db:5432/shop
			jdbc:h2:mem:shop;USER=ann;PASSWORD=secret jdbc:h2:mem:shop
			jdbc:mysql://ann:secret@db/shop jdbc:mysql://db/shop
			jdbc:mysql://address=(host=db)(user=ann)(password=secret)/shop jdbc:mysql://address=(host=db)/shop
			jdbc:mysql://(user=ann,host=db,password=secret)/shop jdbc:mysql://(host=db)/shop
			jdbc:oracle:thin:ann/secret@//db:1521/shop jdbc:oracle:thin:@//db:1521/shop
			jdbc:db2://db:50000/shop:user=ann;password=secret; jdbc:db2://db:50000/shop
			""")
	void leavesCredentialsOut(String url, String name) {
		assertThat(DatabaseNames.withoutCredentials(url)).isEqualTo(name);
	}

}
