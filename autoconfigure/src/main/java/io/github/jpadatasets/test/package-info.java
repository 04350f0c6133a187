/**
 * Dumps as fixtures and as expectations in an application's tests. Needs spring-test, and
 * AssertJ for the assertions.
 */
@NullMarked
package io.github.jpadatasets.test;

import org.jspecify.annotations.NullMarked;
