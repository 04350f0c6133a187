package io.github.jpadatasets.internal.dump;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.spec.Context;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Sql;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one spec contributes to a dump.
 *
 * @param spec the spec
 * @param filter its filter, or the one that picks its explicit entities
 * @param scope what the filter sees
 * @param expected the keys of its explicit entities
 */
record Selection(ResolvedSpec spec, Filter filter, Scope scope, List<?> expected) {

	static List<Selection> of(List<ResolvedSpec> specs, @Nullable List<Object> entities, Context context) {
		if (entities == null) {
			return specs.stream()
				.map((spec) -> new Selection(spec, spec.filter(), context.scope(spec.source().isIncludeHidden()),
						List.of()))
				.toList();
		}
		List<List<Object>> covered = specs.stream().<List<Object>>map((spec) -> new ArrayList<>()).toList();
		entities.forEach((entity) -> covered.get(firstCovering(specs, entity, context)).add(entity));
		List<Selection> selections = new ArrayList<>();
		for (int i = 0; i < specs.size(); i++) {
			ResolvedSpec spec = specs.get(i);
			List<?> keys = ((List<?>) Objects
				.requireNonNull(context.filterValues().spell(spec.model(), "pk__in", covered.get(i)))).stream()
				.distinct()
				.toList();
			selections.add(new Selection(spec, Filter.of(spec.model(), Map.of("pk__in", keys), context.layout()),
					context.scope(spec.source().isIncludeHidden()), keys));
		}
		return selections;
	}

	private static int firstCovering(List<ResolvedSpec> specs, Object entity, Context context) {
		ModelPlan model = context.unit().modelOf(entity);
		if (model == null) {
			throw new DatasetException(
					"A " + entity.getClass().getName() + " is listed to be dumped, and is no entity.");
		}
		return IntStream.range(0, specs.size())
			.filter((i) -> model.isA(specs.get(i).model()))
			.findFirst()
			.orElseThrow(
					() -> new DatasetException("A " + model + " is listed to be dumped, and no spec covers that model.",
							model.label(), null, null, null));
	}

	ModelPlan model() {
		return this.spec.model();
	}

	Sql matches(RowSource source) {
		return this.filter.matches(source, this.scope);
	}

	/** Counts the selected rows that also meet a condition. */
	long count(Function<RowSource, String> condition) {
		RowSource source = new RowSource(model(), "r");
		Sql where = matches(source).wrap("", " and " + condition.apply(source));
		return this.scope.layout()
			.database()
			.number(where.wrap("select count(*) from " + source.from() + " where ", ""));
	}

}
