/**
 * Turns Hibernate's mapping into plain plans of tables, columns and links. No other
 * package touches Hibernate. Plans are complete, and no longer change, once they leave
 * this package.
 */
@NullMarked
package io.github.jpadatasets.internal.model;

import org.jspecify.annotations.NullMarked;
