package io.github.jpadatasets.internal.format.csv;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;

/**
 * The spec that the options stand for, as a sheet has none.
 */
final class SheetSpec {

	private SheetSpec() {
	}

	static DumpSpecs of(String label, HeaderNames names, LoadOptions options, UnitSession session) {
		CsvOptions csv = options.getCsv();
		checkDeleting(options);
		Map<String, Object> spec = new LinkedHashMap<>(Map.of("model", label));
		if (!csv.getMatchBy().isEmpty()) {
			spec.put("match_by", csv.getMatchBy().stream().map((field) -> keyField(field, names)).distinct().toList());
		}
		if (csv.isDeleteMissing()) {
			Map<String, Object> filter = new LinkedHashMap<>();
			csv.getFilter()
				.forEach((key, text) -> filter.put(key, session.filterValues().spellText(names.model(), key, text)));
			spec.put("filter", filter);
			spec.put("delete_missing", true);
		}
		return DumpSpecs.of(List.of(spec));
	}

	/**
	 * A field may be spelled as its header, or after the label as for a dump. The header
	 * {@code category.name} stands for the association.
	 */
	private static String keyField(String given, HeaderNames names) {
		String prefix = names.model().label() + ".";
		String name = given.startsWith(prefix) ? given.substring(prefix.length()) : given;
		List<CellPath> paths = names.find(name);
		if (paths.size() != 1) {
			return name;
		}
		CellPath path = paths.get(0);
		return String.join("__",
				path.references().isEmpty() ? path.names() : path.names().subList(0, path.references().get(0)));
	}

	private static void checkDeleting(LoadOptions options) {
		CsvOptions csv = options.getCsv();
		String deleteMissing = Advice.option("CsvOptions.deleteMissing");
		String scope = Advice.option("CsvOptions.filter") + " or " + Advice.option("CsvOptions.allRows");
		boolean filtered = !csv.getFilter().isEmpty();
		if (!csv.isDeleteMissing()) {
			if (filtered || csv.isAllRows()) {
				throw new DatasetUsageException(
						scope + " says which rows " + deleteMissing + " may delete, and means nothing without it.");
			}
			return;
		}
		if (filtered == csv.isAllRows()) {
			throw new DatasetUsageException(
					deleteMissing + " needs either " + scope + ", to say which stored rows the file stands for.");
		}
		if (options.getMaxDeletes() == null && options.getExpect() == null && !options.isDryRun()
				&& !options.isNoDelete()) {
			throw new DatasetUsageException("A CSV file that is cut at a line end looks whole, so " + deleteMissing
					+ " needs " + Advice.option("LoadOptions.maxDeletes") + " or " + Advice.option("LoadOptions.expect")
					+ ". See what would be deleted with " + Advice.option("LoadOptions.dryRun") + ".");
		}
	}

}
