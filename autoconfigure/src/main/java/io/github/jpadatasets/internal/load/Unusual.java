package io.github.jpadatasets.internal.load;

/**
 * Ends a {@link DirectLoad} that has met something which only the staged load can judge.
 */
final class Unusual extends RuntimeException {

	private static final long serialVersionUID = 1L;

	Unusual() {
		super(null, null, false, false);
	}

	static void unless(boolean usual) {
		if (!usual) {
			throw new Unusual();
		}
	}

}
