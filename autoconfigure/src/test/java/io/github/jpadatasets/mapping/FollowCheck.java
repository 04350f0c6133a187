package io.github.jpadatasets.mapping;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.testsupport.TestApplication;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Follows the references of each stored row in turn, and compares the rows that come
 * along with the {@link EntityGraph}.
 */
final class FollowCheck {

	private final TestApplication application;

	private final List<Map<String, Object>> all;

	private final Map<Object, Map<String, Object>> objects = new IdentityHashMap<>();

	/**
	 * Prepares the check.
	 * @param dump all that the application holds, but for its views
	 */
	FollowCheck(TestApplication application, String dump) {
		this.all = Dumps.objects(dump);
		this.application = application;
	}

	/** Returns the largest of the slices for each class. */
	Collection<String> compareWithHibernate() {
		Map<Class<?>, String> largest = new LinkedHashMap<>();
		this.application.inTransaction((entityManager) -> {
			EntityGraph graph = new EntityGraph(entityManager,
					(entity, field) -> Dumps.fields(objectOf(entity)).containsKey(field));
			for (Object start : graph.entities().stream().filter(this::isInTable).toList()) {
				String slice = dump(start, DatasetSpec.of(start.getClass()).follow());
				assertThat(Dumps.objects(slice)).as("the slice of %s", objectOf(start))
					.containsExactlyInAnyOrderElementsOf(graph.closureOf(start).stream().map(this::objectOf).toList());
				largest.merge(start.getClass(), slice, (one, other) -> (one.length() < other.length()) ? other : one);
			}
		});
		assertThat(largest).isNotEmpty();
		return largest.values();
	}

	/** Returns the slice of each object, for the database to judge. */
	Collection<String> slices() {
		return this.all.stream()
			.map((object) -> this.application.dump(DatasetSpec.ofLabel((String) object.get("model"))
				.filter("pk", object.get("pk"))
				.includeHidden()
				.follow()))
			.toList();
	}

	private boolean isInTable(Object entity) {
		return this.all.stream().anyMatch((object) -> object.get("model").equals(objectOf(entity).get("model")));
	}

	private Map<String, Object> objectOf(Object entity) {
		return this.objects.computeIfAbsent(entity,
				(key) -> Dumps.objects(dump(entity, DatasetSpec.of(entity.getClass()))).get(0));
	}

	private String dump(Object entity, DatasetSpec spec) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		this.application.service().dump(List.of(spec), out, DumpOptions.defaults().entities(List.of(entity)));
		return out.toString(StandardCharsets.UTF_8);
	}

}
