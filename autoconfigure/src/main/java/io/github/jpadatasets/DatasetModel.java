package io.github.jpadatasets;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sets the label under which an entity appears in dumps, in place of the one derived from
 * its package and name. The property {@code datasets.labels} takes precedence.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface DatasetModel {

	/**
	 * The label.
	 * @return a label of the form {@code app.model}
	 */
	String value();

}
