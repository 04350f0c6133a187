package io.github.jpadatasets.signature;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import org.jspecify.annotations.Nullable;

/**
 * A named rule on a model's table. Two checks are equal when their names are, since
 * databases spell the same condition differently.
 */
public final class ConstraintSignature extends Signature {

	/**
	 * The type of a check constraint, whose condition is the attribute {@code check}.
	 */
	public static final String CHECK = "check";

	/**
	 * The type of a unique rule that fields alone do not describe, because it is on
	 * expressions or holds only under a condition.
	 */
	public static final String UNIQUE = "unique";

	private static final Set<String> CHECK_TYPES = Set.of(CHECK, "django.db.models.CheckConstraint");

	private final String name;

	private final String type;

	private final Map<String, @Nullable Object> attributes;

	private ConstraintSignature(String name, String type, Map<String, @Nullable Object> attributes) {
		this.name = Objects.requireNonNull(name, "'name' must not be null");
		this.type = Objects.requireNonNull(type, "'type' must not be null");
		this.attributes = attributes;
	}

	/**
	 * Describe a constraint.
	 * @param name its name
	 * @param type {@link #CHECK}, {@link #UNIQUE} or any other text
	 * @return the signature
	 */
	public static ConstraintSignature of(String name, String type) {
		return new ConstraintSignature(name, type, Map.of());
	}

	/**
	 * Read what {@link #serialize(int)} returned.
	 * @param json the serialized constraint
	 * @param version the version of the format
	 * @return the signature
	 * @throws DatasetException if the entries are not a constraint
	 */
	public static ConstraintSignature deserialize(Map<String, ?> json, int version) {
		return read(SignatureNode.root(json, version));
	}

	static ConstraintSignature read(SignatureNode node) {
		return new ConstraintSignature(node.text("name"), node.text("type"), node.objectOrEmpty("attrs").entries());
	}

	@Override
	void write(Map<String, @Nullable Object> json, int version) {
		json.put("name", this.name);
		json.put("type", this.type);
		json.put("attrs", this.attributes);
	}

	/**
	 * Return a copy with an attribute set.
	 * @param attribute the attribute's name
	 * @param value a JSON value
	 * @return the copy
	 */
	public ConstraintSignature withAttribute(String attribute, @Nullable Object value) {
		return new ConstraintSignature(this.name, this.type, JsonValues.with(this.attributes, attribute, value));
	}

	/**
	 * Return a copy without an attribute.
	 * @param attribute the attribute's name
	 * @return the copy
	 * @throws MissingSignatureException if the attribute is not set
	 */
	public ConstraintSignature withoutAttribute(String attribute) {
		return new ConstraintSignature(this.name, this.type,
				JsonValues.without(this.attributes, attribute, "constraint " + this.name));
	}

	/**
	 * Return the name.
	 * @return the name
	 */
	public String getName() {
		return this.name;
	}

	/**
	 * Return the type.
	 * @return {@link #CHECK}, {@link #UNIQUE}, or the text that was read
	 */
	public String getType() {
		return this.type;
	}

	/**
	 * Return the attributes.
	 * @return the values, sorted by name
	 */
	public Map<String, @Nullable Object> getAttributes() {
		return this.attributes;
	}

	@Override
	List<?> identity() {
		return CHECK_TYPES.contains(this.type) ? List.of(this.name) : List.of(this.name, this.type, this.attributes);
	}

}
