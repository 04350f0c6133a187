package io.github.jpadatasets.internal.model;

/**
 * What a persistence unit is called.
 *
 * @param name its name for users, which no other unit has
 * @param beanName the name of its factory's bean
 * @param primary whether Spring injects its factory where none is asked for by name
 */
public record UnitIdentity(String name, String beanName, boolean primary) {

}
