package io.github.jpadatasets.benchmark;

import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.SequenceGenerator;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.description.annotation.AnnotationDescription;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;

import org.springframework.util.StringUtils;

/**
 * Generated entities of twenty rows each, which show the cost of a model.
 */
final class SmallModels {

	private static final int ROWS = 20;

	private static final Map<String, Class<?>> DEFINED = new HashMap<>();

	private SmallModels() {
	}

	/** Returns entities that each have an identity column. */
	static Class<?>[] entities(int count) {
		return define(Named.class, count);
	}

	/** Returns entities on the same tables that all take their ids from one sequence. */
	static Class<?>[] onOneSequence(int count) {
		return define(Numbered.class, count);
	}

	private static Class<?>[] define(Class<?> parent, int count) {
		return tables(count).stream().map((table) -> define(parent, table)).toArray(Class<?>[]::new);
	}

	private static Class<?> define(Class<?> parent, String table) {
		return DEFINED.computeIfAbsent(
				parent.getPackageName() + "." + parent.getSimpleName() + StringUtils.capitalize(table),
				(name) -> new ByteBuddy().subclass(parent)
					.name(name)
					.annotateType(AnnotationDescription.Builder.ofType(Entity.class)
						.define("name", StringUtils.capitalize(table))
						.build())
					.make()
					.load(parent.getClassLoader(), ClassLoadingStrategy.UsingLookup.of(MethodHandles.lookup()))
					.getLoaded());
	}

	private static List<String> tables(int count) {
		return IntStream.rangeClosed(1, count).mapToObj((n) -> "small" + n).toList();
	}

	static Workload workload(int count) {
		List<String> tables = tables(count);
		return new Workload(ROWS * count, tables,
				tables.stream().map((table) -> Workload.insertNamed(table, ROWS)).toList(),
				tables.stream()
					.flatMap((table) -> Stream.of("update " + table + " set name = 'Changed' where id = 1",
							"delete from " + table + " where id = 2"))
					.toList());
	}

	@MappedSuperclass
	public abstract static class Numbered {

		@Id
		@GeneratedValue(generator = "shared")
		@SequenceGenerator(name = "shared", sequenceName = "shared_seq")
		Long id;

		String name;

	}

}
