package io.github.jpadatasets.chinook;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Takes slices of Chinook, which {@code -Dchinook.dir} names, and compares them with the
 * closure in a dump of everything.
 */
class ChinookSliceTests {

	/** The model that each field refers to. */
	private static final Map<String, String> LINKS = Map.of("customer", "customer", "support_rep", "employee",
			"reports_to", "employee", "invoice", "invoice", "track", "track", "tracks", "track", "album", "album",
			"artist", "artist", "genre", "genre", "media_type", "mediatype");

	@ParameterizedTest
	@EnumSource(names = { "H2", "POSTGRESQL" })
	void slicesHoldTheirClosureAndLoadIntoAnEmptySchema(Engine engine) {
		String folder = System.getProperty("chinook.dir", "");
		assumeTrue(!folder.isBlank(), "-Dchinook.dir is not set");
		try (TestApplication source = MaskedChinookTests.start(engine, folder)) {
			source.service().load(Path.of(folder, "chinook.json.gz"));
			Map<String, Map<?, ?>> all = objectsOf(source.dump(DatasetSpec.ofAll()));
			String invoices = "select 'chinook.invoice:' || id from chinook_invoice where customer_id = 17";
			String lines = "select 'chinook.invoiceline:' || l.id from chinook_invoiceline l"
					+ " join chinook_invoice i on i.id = l.invoice_id where ";
			for (Slice slice : List.of(new Slice("chinook.invoice:5", List.of(), null),
					new Slice("chinook.invoice:5", List.of("chinook.invoice.lines"), lines + "i.id = 5"),
					new Slice("chinook.playlist:16", List.of(), null), new Slice("chinook.playlist:1", List.of(), null),
					new Slice("chinook.customer:17", List.of("chinook.customer.invoices"), invoices),
					new Slice("chinook.customer:17", List.of("chinook.customer.invoices", "chinook.invoice.lines"),
							invoices + " union " + lines + "i.customer_id = 17"))) {
				ByteArrayOutputStream out = new ByteArrayOutputStream();
				DumpReport report = source.service()
					.dumpDatasets(List.of(slice.start()), out,
							DumpOptions.defaults().follow().include(slice.included().toArray(String[]::new)));
				Deque<String> open = new ArrayDeque<>(List.of(slice.start()));
				if (slice.below() != null) {
					open.addAll(source.jdbc().queryForList(slice.below(), String.class));
				}
				try (TestApplication target = MaskedChinookTests.start(engine, folder)) {
					assertThat(target.load(out.toString(StandardCharsets.UTF_8)).total().inserted())
						.isEqualTo(report.objects());
					assertThat(objectsOf(target.dump(DatasetSpec.ofAll()))).isEqualTo(closure(open, all));
				}
				System.out.printf("Chinook on %s, %s %s: %d objects, %s%n", engine, slice.start(), slice.included(),
						report.objects(), report.models());
			}
		}
	}

	private static Map<String, Map<?, ?>> closure(Deque<String> open, Map<String, Map<?, ?>> all) {
		Map<String, Map<?, ?>> closure = new HashMap<>();
		while (!open.isEmpty()) {
			String row = open.remove();
			if (closure.put(row, all.get(row)) == null) {
				LINKS.forEach((field, model) -> {
					Object value = all.get(row).get(field);
					((value instanceof List<?> keys) ? keys.stream() : Stream.ofNullable(value))
						.forEach((key) -> open.add("chinook." + model + ":" + key));
				});
			}
		}
		return closure;
	}

	/** Returns the fields of each object, by label and key. */
	private static Map<String, Map<?, ?>> objectsOf(String dump) {
		Map<String, Map<?, ?>> objects = new HashMap<>();
		for (Object element : (List<?>) ((Map<?, ?>) Json.parse(dump)).get("objects")) {
			Map<?, ?> object = (Map<?, ?>) element;
			objects.put(object.get("model") + ":" + object.get("pk"), (Map<?, ?>) object.get("fields"));
		}
		return objects;
	}

	/** The query selects the rows that the included links should bring. */
	private record Slice(String start, List<String> included, String below) {
	}

}
