package io.github.jpadatasets.internal.shell.syntax;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The words of one invocation, parsed and checked.
 *
 * @param operands the words that are not options
 * @param options the values of each option that was given; a flag has none
 */
public record Arguments(List<String> operands, Map<Option, List<String>> options) {

	public boolean has(Option option) {
		return this.options.containsKey(option);
	}

	public Optional<String> value(Option option) {
		return values(option).stream().findFirst();
	}

	/** Returns the values of a repeatable option, in the order given. */
	public List<String> values(Option option) {
		return this.options.getOrDefault(option, List.of());
	}

	public Optional<Long> count(Option option) {
		return value(option).map(Long::valueOf);
	}

}
