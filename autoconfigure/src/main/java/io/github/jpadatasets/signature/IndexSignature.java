package io.github.jpadatasets.signature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * An index that does not enforce a rule.
 */
public final class IndexSignature extends Signature {

	private final @Nullable String name;

	private final List<String> fields;

	private final List<?> expressions;

	private final Map<String, @Nullable Object> attributes;

	private IndexSignature(@Nullable String name, List<String> fields, List<?> expressions,
			Map<String, @Nullable Object> attributes) {
		this.name = StringUtils.hasLength(name) ? name : null;
		this.fields = List.copyOf(fields);
		this.expressions = expressions;
		this.attributes = attributes;
	}

	/**
	 * Describe an index.
	 * @param name its name, or {@code null} where the name is generated
	 * @param fields its fields in order; a leading {@code -} means descending
	 * @return the signature
	 */
	public static IndexSignature of(@Nullable String name, List<String> fields) {
		return new IndexSignature(name, fields, List.of(), Map.of());
	}

	/**
	 * Read what {@link #serialize(int)} returned.
	 * @param json the serialized index
	 * @param version the version of the format
	 * @return the signature
	 * @throws DatasetException if the entries are not an index
	 */
	public static IndexSignature deserialize(Map<String, ?> json, int version) {
		return read(SignatureNode.root(json, version));
	}

	static IndexSignature read(SignatureNode node) {
		return new IndexSignature(node.textOrNull("name"), node.texts("fields"), node.list("expressions"),
				node.objectOrEmpty("attrs").entries());
	}

	@Override
	void write(Map<String, @Nullable Object> json, int version) {
		JsonValues.putUnlessEmpty(json, "name", this.name);
		JsonValues.putUnlessEmpty(json, "fields", this.fields);
		if (version != FLAT_VERSION) {
			JsonValues.putUnlessEmpty(json, "expressions", this.expressions);
			JsonValues.putUnlessEmpty(json, "attrs", this.attributes);
		}
	}

	/**
	 * Return a copy with one more field.
	 * @param field the field, which comes last
	 * @return the copy
	 */
	public IndexSignature withField(String field) {
		return new IndexSignature(this.name, Stream.concat(this.fields.stream(), Stream.of(field)).toList(),
				this.expressions, this.attributes);
	}

	/**
	 * Return a copy without a field.
	 * @param field the field, as {@link #getFields()} has it
	 * @return the copy
	 * @throws MissingSignatureException if the index lacks it
	 */
	public IndexSignature withoutField(String field) {
		List<String> rest = new ArrayList<>(this.fields);
		if (!rest.remove(field)) {
			throw new MissingSignatureException(
					"The signature of index " + this + " has no field " + Json.show(field) + ".");
		}
		return new IndexSignature(this.name, rest, this.expressions, this.attributes);
	}

	/**
	 * Return a copy that indexes expressions.
	 * @param expressions the expressions, as SQL
	 * @return the copy
	 */
	public IndexSignature withExpressions(List<String> expressions) {
		return new IndexSignature(this.name, this.fields, List.copyOf(expressions), this.attributes);
	}

	/**
	 * Return a copy with an attribute set, such as {@code condition}.
	 * @param attribute the attribute's name
	 * @param value a JSON value
	 * @return the copy
	 */
	public IndexSignature withAttribute(String attribute, @Nullable Object value) {
		return new IndexSignature(this.name, this.fields, this.expressions,
				JsonValues.with(this.attributes, attribute, value));
	}

	/**
	 * Return a copy without an attribute.
	 * @param attribute the attribute's name
	 * @return the copy
	 * @throws MissingSignatureException if the attribute is not set
	 */
	public IndexSignature withoutAttribute(String attribute) {
		return new IndexSignature(this.name, this.fields, this.expressions,
				JsonValues.without(this.attributes, attribute, "index " + this));
	}

	/**
	 * Return the name.
	 * @return the name, or {@code null} where it is generated
	 */
	public @Nullable String getName() {
		return this.name;
	}

	/**
	 * Return the fields.
	 * @return their names in order; a leading {@code -} means descending
	 */
	public List<String> getFields() {
		return this.fields;
	}

	/**
	 * Return the indexed expressions.
	 * @return SQL text, or the JSON that django-evolution wrote
	 */
	public List<?> getExpressions() {
		return this.expressions;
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
		return Arrays.asList(this.name, this.fields, this.expressions, this.attributes);
	}

}
