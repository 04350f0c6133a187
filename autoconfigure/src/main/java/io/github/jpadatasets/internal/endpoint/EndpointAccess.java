package io.github.jpadatasets.internal.endpoint;

import java.util.List;

/**
 * Who may fetch what.
 *
 * @param roles a caller needs one of these
 * @param datasets the names of the declared datasets that are served
 * @param unmasked whether dumps hold the real values
 * @param maxConcurrent how many dumps may run at once
 */
public record EndpointAccess(List<String> roles, List<String> datasets, boolean unmasked, int maxConcurrent) {

}
