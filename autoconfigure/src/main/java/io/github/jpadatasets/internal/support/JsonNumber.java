package io.github.jpadatasets.internal.support;

import org.jspecify.annotations.Nullable;

/**
 * A JSON number with a fraction or an exponent, kept as it was spelled so that nothing is
 * rounded before its column is known.
 */
public final class JsonNumber extends Number {

	private static final long serialVersionUID = 1L;

	private final String literal;

	public JsonNumber(String literal) {
		this.literal = literal;
	}

	@Override
	public int intValue() {
		return (int) doubleValue();
	}

	@Override
	public long longValue() {
		return (long) doubleValue();
	}

	@Override
	public float floatValue() {
		return Float.parseFloat(this.literal);
	}

	@Override
	public double doubleValue() {
		return Double.parseDouble(this.literal);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof JsonNumber that && this.literal.equals(that.literal);
	}

	@Override
	public int hashCode() {
		return this.literal.hashCode();
	}

	@Override
	public String toString() {
		return this.literal;
	}

}
