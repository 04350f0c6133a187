package io.github.jpadatasets.internal.format.csv;

import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.Shape;

/**
 * Where the cells of a column go in an object.
 *
 * @param names the way from the object through embeddables and associations; the id is
 * {@link #ID}
 * @param shape what stands at its end
 * @param references how many names lead to each association or id on the way
 */
record CellPath(List<String> names, Shape shape, List<Integer> references) {

	static final String ID = "pk";

	static CellPath start(Shape shape) {
		return new CellPath(List.of(), shape, List.of());
	}

	CellPath then(String name, Shape next) {
		List<String> longer = Stream.concat(this.names.stream(), Stream.of(name)).toList();
		return new CellPath(longer, next, this.references).identifying(next instanceof Shape.ToOne);
	}

	/** Returns this path, as one whose end stands for a row if that is so. */
	CellPath identifying(boolean identifies) {
		return identifies ? new CellPath(this.names, this.shape,
				Stream.concat(this.references.stream(), Stream.of(this.names.size())).toList()) : this;
	}

	CellPath holding(Shape other) {
		return new CellPath(this.names, other, this.references);
	}

	boolean startsWith(List<String> start) {
		return this.names.size() >= start.size() && this.names.subList(0, start.size()).equals(start);
	}

	/** Returns whether a cell is an id, which is absent rather than empty. */
	boolean isId() {
		return this.references.contains(this.names.size());
	}

	/**
	 * Returns how many names lead to the association that a cell helps to find a row for,
	 * or 0.
	 */
	int association() {
		List<Integer> lengths = this.references.stream()
			.filter((length) -> !ID.equals(this.names.get(length - 1)))
			.toList();
		return lengths.isEmpty() ? 0 : lengths.get(lengths.size() - 1);
	}

	/** Returns the shape of a cell: for an association, that of the id. */
	Shape cellShape() {
		Shape cell = this.shape;
		while (cell instanceof Shape.ToOne toOne) {
			cell = toOne.key();
		}
		return cell;
	}

	@Override
	public String toString() {
		return String.join(".", this.names);
	}

}
