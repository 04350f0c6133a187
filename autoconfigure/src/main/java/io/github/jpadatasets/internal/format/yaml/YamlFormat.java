package io.github.jpadatasets.internal.format.yaml;

import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpFormat;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;

import org.springframework.util.ClassUtils;

/**
 * Fixtures and dumps as YAML.
 */
public final class YamlFormat implements DumpFormat {

	private static final int LOOK_AHEAD = 1 << 16;

	private static final Pattern FIRST_LINE = Pattern
		.compile("#.*|%YAML.*|---(\\s.*)?|-(\\s.*)?|[\"']?([\\w$-]*\\.[\\w$.-]+|(_|x-)[\\w-]*"
				+ "|version|specs|objects|signature|masked|datetimes|\\$schema)[\"']? *:(\\s.*)?");

	/**
	 * Returns whether a text is to be read as YAML. JSON is read as JSON under any name.
	 * @param name the file's name in lower case, without {@code .gz}
	 */
	public static boolean recognizes(String name, DumpText text) throws IOException {
		boolean named = name.endsWith(".yaml") || name.endsWith(".yml");
		int start = skip(text, 0, " \t\r\n");
		int first = text.peek(start);
		if (first == '{' || first == '[' || first == '/') {
			return named && "\"/]}".indexOf(text.peek(skip(text, start, " \t\r\n{["))) < 0;
		}
		if (named || name.endsWith(".json")) {
			return named;
		}
		StringBuilder line = new StringBuilder();
		for (int next = first; next >= ' ' && line.length() < 200; next = text.peek(start + line.length())) {
			line.append((char) next);
		}
		return FIRST_LINE.matcher(line).matches();
	}

	private static int skip(DumpText text, int from, String characters) throws IOException {
		int index = from;
		while (index < LOOK_AHEAD && characters.indexOf(text.peek(index)) >= 0) {
			index++;
		}
		return index;
	}

	@Override
	public void read(DumpText text, Limits limits, DumpHandler handler) {
		if (!ClassUtils.isPresent("org.yaml.snakeyaml.parser.ParserImpl", getClass().getClassLoader())) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"Reading YAML needs org.yaml:snakeyaml, which Spring Boot brings unless it is excluded.");
		}
		new YamlDumpReader(text, limits, handler).read();
	}

	@Override
	public DumpWriter writer(OutputStream out) {
		return new YamlDumpWriter(out);
	}

}
