package io.github.jpadatasets.testsupport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;

import org.springframework.core.io.ClassPathResource;

/**
 * The JSON Schema of the dump, as the jar has it.
 */
public final class DumpSchema {

	public static final String TEXT = read();

	private static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
		.getSchema(TEXT, InputFormat.JSON);

	private DumpSchema() {
	}

	public static List<String> violations(String dump) {
		return SCHEMA.validate(dump, InputFormat.JSON).stream().map(Object::toString).toList();
	}

	private static String read() {
		try {
			return new ClassPathResource("io/github/jpadatasets/dump.schema.json")
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
