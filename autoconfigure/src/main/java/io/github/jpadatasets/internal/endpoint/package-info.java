/**
 * Serves dumps through Spring Boot's Actuator. Loaded only where that is.
 */
@NullMarked
package io.github.jpadatasets.internal.endpoint;

import org.jspecify.annotations.NullMarked;
