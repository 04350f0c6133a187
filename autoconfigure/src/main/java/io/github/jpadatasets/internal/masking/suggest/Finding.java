package io.github.jpadatasets.internal.masking.suggest;

/**
 * Why a field looks personal.
 *
 * @param category what it seems to hold
 * @param reason the evidence, which quotes no stored value
 */
record Finding(Category category, String reason) {

}
