package io.github.jpadatasets.internal.support;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * Cuts a list into runs of neighbours.
 */
public final class Runs {

	private Runs() {
	}

	/**
	 * Returns the shortest runs that keep related elements together.
	 * @param related takes an earlier element and a later one
	 */
	public static <T> List<List<T>> of(List<T> elements, BiPredicate<T, T> related) {
		List<List<T>> runs = new ArrayList<>();
		int start = 0;
		int end = 0;
		for (int index = 0; index < elements.size(); index++) {
			end = Math.max(end, index + 1);
			for (int later = elements.size() - 1; later >= end; later--) {
				if (related.test(elements.get(index), elements.get(later))) {
					end = later + 1;
				}
			}
			if (end == index + 1) {
				runs.add(elements.subList(start, end));
				start = end;
			}
		}
		return runs;
	}

}
