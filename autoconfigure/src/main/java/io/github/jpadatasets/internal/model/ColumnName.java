package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.List;

import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.metamodel.mapping.SelectableMapping;

/**
 * A column as Hibernate names it, before the plan that has it is complete.
 *
 * @param table its table
 * @param column its name
 */
public record ColumnName(String table, String column) {

	static ColumnName of(SelectableMapping selectable) {
		return new ColumnName(selectable.getContainingTableExpression(), selectable.getSelectionExpression());
	}

	static List<ColumnName> allOf(ModelPart part) {
		return selectablesOf(part).stream().map(ColumnName::of).toList();
	}

	static List<SelectableMapping> selectablesOf(ModelPart part) {
		List<SelectableMapping> selectables = new ArrayList<>();
		part.forEachSelectable((index, selectable) -> selectables.add(selectable));
		return selectables;
	}

}
