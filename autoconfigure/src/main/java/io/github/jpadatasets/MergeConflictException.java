package io.github.jpadatasets;

import java.util.List;

import io.github.jpadatasets.DatasetException.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A merge has conflicts that no answer settles, and has changed nothing.
 */
public class MergeConflictException extends DatasetException {

	private static final long serialVersionUID = 1L;

	private final transient @Nullable List<MergeConflict> conflicts;

	/**
	 * Create the failure.
	 * @param message the whole text, which names the problems too
	 * @param problems the conflicts that the message names
	 * @param conflicts all conflicts
	 */
	public MergeConflictException(String message, List<Problem> problems, List<MergeConflict> conflicts) {
		super(Reason.CONFLICT, message, problems, null);
		this.conflicts = List.copyOf(conflicts);
	}

	@Override
	public List<MergeConflict> getConflicts() {
		return (this.conflicts != null) ? this.conflicts : List.of();
	}

}
