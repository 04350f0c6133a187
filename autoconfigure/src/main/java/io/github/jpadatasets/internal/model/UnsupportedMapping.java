package io.github.jpadatasets.internal.model;

/**
 * A mapping that cannot be carried exactly. The message is the reason.
 */
final class UnsupportedMapping extends RuntimeException {

	private static final long serialVersionUID = 1L;

	UnsupportedMapping(String reason) {
		super(reason, null, false, false);
	}

}
