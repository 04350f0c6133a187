package io.github.jpadatasets;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The datasets that the application declares, and the models that they can name.
 */
public interface DatasetRegistry {

	/**
	 * Return the declared datasets.
	 * @return the datasets, by name
	 */
	List<Dataset> getDatasets();

	/**
	 * Look up a declared dataset.
	 * @param name its name, without arguments
	 * @return the dataset, if there is one
	 */
	default Optional<Dataset> findDataset(String name) {
		return getDatasets().stream().filter((dataset) -> dataset.getName().equals(name)).findFirst();
	}

	/**
	 * Return the labels of all models.
	 * @return the labels, sorted
	 */
	List<String> getLabels();

	/**
	 * Return the models that a dataset covers.
	 * @param dataset the dataset
	 * @return their labels in dump order; empty where they cannot be known without
	 * arguments
	 */
	List<String> getLabels(Dataset dataset);

	/**
	 * Return the specs that a dump of a dataset would hold: one a model, with the
	 * arguments filled in.
	 * @param dataset a dataset, app or model label, with any arguments:
	 * {@code districts:42,43}
	 * @return the specs
	 * @throws DatasetUsageException if the name is unknown or the arguments do not fit
	 */
	List<DatasetSpec> resolve(String dataset);

	/**
	 * Return the application's persistence units. A unit goes by its own name, or by that
	 * of its factory's bean where several have the same.
	 * @return the sorted labels of each unit's models, by the unit's name; a primary unit
	 * comes first
	 */
	default Map<String, List<String>> getUnits() {
		return Map.of("default", getLabels());
	}

	/**
	 * Return the persistence unit that a dump of a dataset would read.
	 * @param dataset a dataset, app or model label; with arguments if its models depend
	 * on them
	 * @return a key of {@link #getUnits()}
	 * @throws DatasetException if the models span several units, or several map them all
	 * and none of those is primary
	 */
	default String getUnit(String dataset) {
		return getUnits().keySet().iterator().next();
	}

	/**
	 * Return a JSON Schema of fixture files for the application's models, with which
	 * editors complete and check them.
	 * @return the schema, as JSON
	 */
	default String getFixtureSchema() {
		throw new UnsupportedOperationException(getClass().getName() + " does not describe its models.");
	}

}
