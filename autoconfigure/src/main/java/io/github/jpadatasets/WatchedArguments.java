package io.github.jpadatasets;

import java.util.AbstractList;
import java.util.List;

/**
 * A dataset's arguments that notice being looked at.
 */
final class WatchedArguments extends AbstractList<String> {

	private final List<String> arguments;

	private boolean read;

	WatchedArguments(List<String> arguments) {
		this.arguments = arguments;
	}

	@Override
	public String get(int index) {
		this.read = true;
		return this.arguments.get(index);
	}

	@Override
	public int size() {
		this.read = true;
		return this.arguments.size();
	}

	boolean wasRead() {
		return this.read;
	}

}
