/**
 * Versioned descriptions of the application's models, which can be stored, compared and
 * carried in a dump. Start at {@link io.github.jpadatasets.signature.SignatureService}.
 */
@NullMarked
package io.github.jpadatasets.signature;

import org.jspecify.annotations.NullMarked;
