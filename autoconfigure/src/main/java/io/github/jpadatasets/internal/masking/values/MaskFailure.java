package io.github.jpadatasets.internal.masking.values;

import org.springframework.core.NestedExceptionUtils;

/**
 * A rule cannot be applied. The message continues a sentence, and like the cause it shows
 * no value of a row.
 */
public final class MaskFailure extends RuntimeException {

	private static final long serialVersionUID = 1L;

	public MaskFailure(String reason) {
		super(reason, null, false, false);
	}

	private MaskFailure(MaskFailure failure, String place) {
		super(place + ", " + failure.getMessage(), null, false, true);
		setStackTrace(failure.getStackTrace());
	}

	/** Takes over where something was thrown, and none of what it says. */
	public MaskFailure(String culprit, Throwable thrown) {
		super(culprit + " threw " + NestedExceptionUtils.getMostSpecificCause(thrown).getClass().getName()
				+ " (its message is left out, as it may hold the value)", null, false, true);
		setStackTrace(NestedExceptionUtils.getMostSpecificCause(thrown).getStackTrace());
	}

	/** Returns this failure with the words that say where it was. */
	public MaskFailure at(String place) {
		return new MaskFailure(this, place);
	}

}
