package io.github.jpadatasets.benchmark;

import java.util.Locale;

enum Section {

	LOAD, RELOAD, DUMP, LARGE, FOLLOW, H2, LINKED, MODELS, TINY, RESET, MARIADB, SHAPES, STARTUP;

	String word() {
		return name().toLowerCase(Locale.ROOT);
	}

}
