/**
 * Implements the API: transactions, files, declared datasets and events around the dumper
 * and the loader.
 */
@NullMarked
package io.github.jpadatasets.internal.service;

import org.jspecify.annotations.NullMarked;
