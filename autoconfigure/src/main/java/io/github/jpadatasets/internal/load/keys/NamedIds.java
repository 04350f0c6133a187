package io.github.jpadatasets.internal.load.keys;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.sql.Sql;

/**
 * Reports the final id of each named row.
 */
final class NamedIds {

	private NamedIds() {
	}

	static void report(Stage stage, LoadRecorder recorder) {
		Map<Long, List<String>> names = new HashMap<>();
		stage.origins()
			.names()
			.forEach((name, seq) -> names.computeIfAbsent(seq, (key) -> new ArrayList<>(1)).add(name));
		if (names.isEmpty()) {
			return;
		}
		Hierarchy hierarchy = stage.hierarchy();
		List<ColumnType> types = stage.layout().types(hierarchy.idSlots());
		stage.database()
			.stream(Sql.of(stage.all().select("s.seq, s.t, " + Sql.list(stage.key())) + " order by s.seq"), (row) -> {
				List<String> own = names.getOrDefault(row.getLong(1), List.of());
				String label = hierarchy.models().get(row.getInt(2)).label();
				Object id = stage.layout().plainId(hierarchy, stage.database().read(row, 3, types));
				own.forEach((name) -> recorder.namedId(label, name, id));
			});
	}

}
