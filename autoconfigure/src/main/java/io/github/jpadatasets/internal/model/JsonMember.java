package io.github.jpadatasets.internal.model;

import java.util.List;

/**
 * A plain attribute of an embeddable that is stored as one JSON value.
 *
 * @param attributes its path in the embeddable
 * @param keys its path in the value, which has the names of columns
 * @param type its Java type
 */
public record JsonMember(List<String> attributes, List<String> keys, Class<?> type) {

}
