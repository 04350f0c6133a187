package io.github.jpadatasets.internal.shell.command;

/**
 * How a command ends.
 */
public enum ExitCode {

	DONE(0), FAILED(1), WRONG_USAGE(2), DIFFERENCES_FOUND(3);

	private final int value;

	ExitCode(int value) {
		this.value = value;
	}

	public int value() {
		return this.value;
	}

}
