package io.github.jpadatasets.behaviour;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import io.github.jpadatasets.testsupport.Engine;

/**
 * Names the database of a test class and of the suites nested in it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@interface RunsOn {

	Engine value();

}
