package io.github.jpadatasets.test;

/**
 * Gives a test the rows that {@link LoadDatasets} has loaded for it, by the names that
 * they have in their files. Inject it like any bean. <pre>
 * Customer ann = fixtures.get(Customer.class, "ann");
 * </pre>
 */
public interface Fixtures {

	/**
	 * Return the entity of a named row. It is managed inside a transaction, and detached
	 * outside.
	 * @param <T> the entity's type
	 * @param type the entity's class, or an entity above it
	 * @param name the row's name
	 * @return the entity
	 * @throws IllegalArgumentException if the test's files have no such row
	 * @throws IllegalStateException if the application no longer finds the row
	 */
	<T> T get(Class<T> type, String name);

	/**
	 * Return the id of a named row, also once the row is deleted.
	 * @param type the entity's class, or an entity above it
	 * @param name the row's name
	 * @return the id, of the class that the entity's id has. One with several parts or a
	 * converter needs the row to be there
	 * @throws IllegalArgumentException if the test's files have no such row
	 */
	Object id(Class<?> type, String name);

	/**
	 * Return the id of a named row of any model, such as a table without an entity.
	 * @param label the model
	 * @param name the row's name
	 * @return the id, as a dump writes it
	 * @throws IllegalArgumentException if the test's files have no such row
	 */
	Object id(String label, String name);

}
