package io.github.jpadatasets;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import org.springframework.util.Assert;

/**
 * The application's rules for masked dumps, by model and field. Declare it as a bean;
 * several beans, and the properties under {@code datasets.masking.rules}, add up.
 * Immutable: each method returns a changed copy of {@link #rules()}.
 *
 * <pre class="code">
 * Masking.rules()
 *     .mask(Customer.class, "email", MaskingRule.email())
 *     .mask(Customer.class, "address__street", MaskingRule.streetAddress())
 *     .keep(Customer.class, "country", "support_rep");
 * </pre>
 *
 * A field is written as in a filter: {@code pk} is the id, and {@code __} leads into an
 * embeddable, into the elements of a collection, to the {@code key} or {@code value} of a
 * map, and into a JSON value, where {@code *} is each element or key. A rule holds for
 * the model's subclasses too, unless they have their own.
 *
 * @see DumpOptions#mask()
 */
public final class Masking {

	private static final Masking NONE = new Masking(List.of());

	private final List<Entry> entries;

	private Masking(List<Entry> entries) {
		this.entries = entries;
	}

	/**
	 * Start a list of rules.
	 * @return a masking without rules
	 */
	public static Masking rules() {
		return NONE;
	}

	/**
	 * Add a rule.
	 * @param model an entity, or a mapped superclass for all entities below it
	 * @param field the field
	 * @param rule what becomes of its values
	 * @return the changed copy
	 */
	public Masking mask(Class<?> model, String field, MaskingRule rule) {
		return with(DatasetSpec.ofDerived(model).getModels(), rule, field);
	}

	/**
	 * Add a rule.
	 * @param label the model's label
	 * @param field the field
	 * @param rule what becomes of its values
	 * @return the changed copy
	 */
	public Masking mask(String label, String field, MaskingRule rule) {
		return with(DatasetSpec.ofLabel(label).getModels(), rule, field);
	}

	/**
	 * Give fields the rule {@link MaskingRule#keep()}.
	 * @param model an entity, or a mapped superclass for all entities below it
	 * @param fields the fields
	 * @return the changed copy
	 */
	public Masking keep(Class<?> model, String... fields) {
		return with(DatasetSpec.ofDerived(model).getModels(), MaskingRule.keep(), fields);
	}

	/**
	 * Give fields the rule {@link MaskingRule#keep()}.
	 * @param label the model's label
	 * @param fields the fields
	 * @return the changed copy
	 */
	public Masking keep(String label, String... fields) {
		return with(DatasetSpec.ofLabel(label).getModels(), MaskingRule.keep(), fields);
	}

	/**
	 * Keep every field of a model that has no other rule, also those that are added
	 * later. This is {@code keep(model, "*")}.
	 * @param model an entity, or a mapped superclass for all entities below it
	 * @return the changed copy
	 */
	public Masking keepAll(Class<?> model) {
		return keep(model, "*");
	}

	/**
	 * Keep every field of a model that has no other rule, also those that are added
	 * later.
	 * @param label the model's label
	 * @return the changed copy
	 */
	public Masking keepAll(String label) {
		return keep(label, "*");
	}

	private Masking with(ModelSelector model, MaskingRule rule, String... fields) {
		Objects.requireNonNull(rule, "'rule' must not be null");
		List<Entry> all = new ArrayList<>(this.entries);
		for (String field : fields) {
			Assert.hasText(field, "'field' must not be empty");
			all.add(new Declared(model, field, rule));
		}
		return new Masking(List.copyOf(all));
	}

	/**
	 * Return the rules.
	 * @return the rules, in the order of their declaration
	 */
	public List<Entry> getEntries() {
		return this.entries;
	}

	/**
	 * The rule of one field. Not meant to be implemented by applications.
	 */
	public interface Entry {

		/**
		 * Return the model.
		 * @return its label, or the class whose entities are meant
		 */
		ModelSelector model();

		/**
		 * Return the field.
		 * @return its name, as declared
		 */
		String field();

		/**
		 * Return the rule.
		 * @return the rule
		 */
		MaskingRule rule();

	}

	private record Declared(ModelSelector model, String field, MaskingRule rule) implements Entry {
	}

}
