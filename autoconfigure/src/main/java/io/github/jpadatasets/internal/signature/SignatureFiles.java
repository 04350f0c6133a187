package io.github.jpadatasets.internal.signature;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.signature.InvalidSignatureVersionException;
import io.github.jpadatasets.signature.MissingSignatureException;
import io.github.jpadatasets.signature.ProjectSignature;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

import org.springframework.core.io.Resource;

/**
 * Reads signature files, and the signatures of dumps of any size.
 */
public final class SignatureFiles {

	/** The key under which a dump holds its signature. */
	public static final String KEY = "signature";

	private static final String VERSION = "__version__";

	private SignatureFiles() {
	}

	public static ProjectSignature read(Resource source, String name) {
		try (InputStream in = DumpSource.open(source); DumpText text = new DumpText(in, Limits.NONE, null)) {
			if (DumpFormats.isYaml(source, text)) {
				return fromValue(findInYaml(text, name));
			}
			try (JsonParser parser = JsonFactory.builder()
				.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
				.build()
				.createParser(ObjectReadContext.empty(), withoutPrefix(text))) {
				return fromValue(find(parser, name));
			}
		}
		catch (JacksonException ex) {
			throw (ex.getCause() instanceof IOException cause) ? DumpSource.failure(name + ": ", cause)
					: new DatasetException(Reason.BAD_FILE, name + ": The JSON is not valid: " + Json.explain(ex), ex);
		}
		catch (IOException ex) {
			throw DumpSource.failure(name + ": ", ex);
		}
		catch (MissingSignatureException | InvalidSignatureVersionException ex) {
			throw ex;
		}
		catch (DatasetException ex) {
			throw new DatasetException(ex.getReason(), name + ": " + ex.getMessage(), ex.getProblems(), ex);
		}
	}

	static ProjectSignature fromValue(@Nullable Object value) {
		return ProjectSignature.fromJson(Json.write(value));
	}

	/** Passes over what django-evolution puts before the JSON in its version table. */
	private static Reader withoutPrefix(Reader text) throws IOException {
		BufferedReader buffered = new BufferedReader(text);
		buffered.mark(8);
		for (char expected : "json!".toCharArray()) {
			if (buffered.read() != expected) {
				buffered.reset();
				break;
			}
		}
		return buffered;
	}

	/**
	 * Tells the two kinds of file apart by their values, since the apps of a version 1
	 * signature may have any name, but are always objects.
	 */
	private static @Nullable Object find(JsonParser parser, String name) {
		JsonToken first = parser.nextToken();
		if (first == null) {
			throw new DatasetException(Reason.BAD_FILE, "The file is empty.");
		}
		Map<String, @Nullable Object> entries = new LinkedHashMap<>();
		boolean dump = first == JsonToken.START_ARRAY;
		while (first == JsonToken.START_OBJECT && parser.nextToken() != JsonToken.END_OBJECT) {
			String key = parser.currentName();
			if (parser.nextToken() == JsonToken.START_ARRAY && Set.of("specs", "objects").contains(key)) {
				dump = true;
				if (entries.containsKey(KEY)) {
					break;
				}
				parser.skipChildren();
			}
			else if (entries.put(key, Json.read(parser)) != null) {
				throw Json.duplicateKey(parser, key);
			}
		}
		if (dump && !entries.containsKey(KEY)) {
			throw unsigned(name);
		}
		if (!dump && (!entries.containsKey(VERSION) || parser.nextToken() != null)) {
			throw new DatasetException(Reason.BAD_FILE, "This is neither one signature nor a dump.");
		}
		return dump ? entries.get(KEY) : entries;
	}

	private static @Nullable Object findInYaml(DumpText text, String name) {
		Map<String, @Nullable Object> entries = new HashMap<>();
		DumpFormats.YAML.read(text, Limits.NONE, new DumpHandler() {

			@Override
			public void specs(DumpSpecs specs) {
			}

			@Override
			public void object(DumpObject object) {
			}

			@Override
			public void extra(String key, @Nullable Object value) {
				entries.put(key, value);
			}

			@Override
			public boolean stopsAtSpecs() {
				return entries.containsKey(KEY);
			}

		});
		if (!entries.containsKey(KEY)) {
			throw unsigned(name);
		}
		return entries.get(KEY);
	}

	private static MissingSignatureException unsigned(String name) {
		return new MissingSignatureException(
				name + " is a dump without a signature. Dump with " + Advice.option("DumpOptions.signature") + ".");
	}

}
