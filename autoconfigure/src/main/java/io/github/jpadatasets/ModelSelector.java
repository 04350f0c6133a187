package io.github.jpadatasets;

import java.util.List;

/**
 * The models that a {@link DatasetSpec} stands for.
 */
public interface ModelSelector {

	/**
	 * Return how the models are chosen.
	 * @return the kind
	 */
	Kind kind();

	/**
	 * Return the classes of {@link Kind#CLASSES} and {@link Kind#DERIVED}.
	 * @return the classes; empty for other kinds
	 */
	List<Class<?>> types();

	/**
	 * Return the label of {@link Kind#LABEL} or the app of {@link Kind#APP}.
	 * @return the name; empty for other kinds
	 */
	String name();

	/**
	 * How models are chosen.
	 */
	enum Kind {

		/** The listed entity classes. */
		CLASSES,

		/** Each concrete entity below a class. */
		DERIVED,

		/** The model with a label. */
		LABEL,

		/** The models of an app. */
		APP,

		/** Every model that has a table. */
		ALL

	}

}
