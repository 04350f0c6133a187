package io.github.jpadatasets.internal.masking.rules;

import java.util.LinkedHashMap;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.filter.FilterValues;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.rows.RowTest;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a rule spares. The database judges each row as it is read.
 *
 * @param model the model that the filter is on
 * @param filter the filter
 * @param scope the rows that it sees. A soft-deleted role makes nobody staff
 */
public record Exemption(ModelPlan model, Filter filter, Scope scope) {

	static Exemption of(ModelPlan model, MaskingRule rule, UnitSession session) {
		FilterValues values = session.filterValues();
		Map<String, @Nullable Object> plain = new LinkedHashMap<>();
		try {
			rule.getUnless()
				.forEach((key, value) -> plain.put(key, (value instanceof String text)
						? values.spellText(model, key, text) : values.spell(model, key, value)));
			return new Exemption(model, Filter.of(model, plain, session.layout()), session.scope(false));
		}
		catch (DatasetException ex) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"The masking rule " + rule + " cannot be used. " + ex.getMessage());
		}
	}

	/** Returns whether a row that was read with this exemption's test is spared. */
	public static boolean spares(@Nullable Exemption exemption, Row row) {
		return exemption != null && row.meets(exemption);
	}

	public RowTest toTest() {
		return new RowTest(this, (source) -> (source.model() == this.model) ? this.filter.matches(source, this.scope)
				: this.filter.excludes(source, this.scope).wrap("not (", ")"));
	}

}
