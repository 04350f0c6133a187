package io.github.jpadatasets.testsupport.atlas;

public enum Terrain {

	COAST, FOREST, HIGH_ALPINE

}
