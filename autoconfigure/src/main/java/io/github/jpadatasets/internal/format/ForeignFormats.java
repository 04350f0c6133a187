package io.github.jpadatasets.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Tells by their first bytes the files that people may take for dumps, so that the
 * refusal names what they are.
 */
final class ForeignFormats {

	private static final String UNPACK = ". Unpack it first: only gzip is read as it is";

	private static final String SAVE_AS_CSV = ". Save the sheet as CSV, and load that";

	private static final String ZIP = "504b0304";

	/** The names of an archive's first entries lie within so many bytes. */
	private static final int ZIP_START = 4096;

	private static final Map<String, String> BY_START = Map.of("fd377a58", "compressed with xz" + UNPACK,
			"425a683[1-9]", "compressed with bzip2" + UNPACK, "5d0000[08]0", "compressed with lzma" + UNPACK,
			"28b52ffd", "compressed with zstd" + UNPACK, "377abcaf", "a 7z archive" + UNPACK, "d0cf11e0",
			"an Excel workbook, or another file of Microsoft Office" + SAVE_AS_CSV,
			// <?xml, <django-objects and DbUnit's <dataset
			"3c(3f786d|646a61|646174)", "XML. Convert it to JSON, YAML or CSV; Django writes the first two as well");

	private ForeignFormats() {
	}

	/**
	 * Fails if the file is in one of these formats.
	 * @param start its first four bytes, in hexadecimal
	 * @param rest what follows them, which is read only before a failure
	 */
	static void refuse(String start, InputStream rest) throws IOException {
		if (start.equals(ZIP)) {
			throw new BadBytes(
					"it is " + describeZip(new String(rest.readNBytes(ZIP_START), StandardCharsets.ISO_8859_1)));
		}
		for (Map.Entry<String, String> format : BY_START.entrySet()) {
			if (start.matches(format.getKey())) {
				throw new BadBytes("it is " + format.getValue());
			}
		}
	}

	private static String describeZip(String start) {
		if (start.contains("application/vnd.oasis.opendocument.spreadsheet")) {
			return "an OpenDocument spreadsheet" + SAVE_AS_CSV;
		}
		return Stream.of("[Content_Types].xml", "_rels/.rels", "docProps/", "xl/w", "xl/_rels", "xl/drawings")
			.anyMatch(start::contains) ? "an Excel workbook" + SAVE_AS_CSV : "a zip archive" + UNPACK;
	}

}
