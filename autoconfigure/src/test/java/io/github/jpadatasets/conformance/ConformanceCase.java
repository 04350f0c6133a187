package io.github.jpadatasets.conformance;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import io.github.jpadatasets.testsupport.JsonValues;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.StringUtils;

/**
 * One file of {@code conformance/cases}, whose README describes the format.
 */
record ConformanceCase(String name, Map<String, Object> content) {

	static List<ConformanceCase> startingWith(String prefix) throws IOException {
		List<ConformanceCase> cases = new ArrayList<>();
		for (Resource file : new PathMatchingResourcePatternResolver()
			.getResources("classpath:conformance/cases/" + prefix + "*.json")) {
			cases.add(new ConformanceCase(StringUtils.stripFilenameExtension(file.getFilename()),
					JsonValues.object(JsonValues.parse(file.getContentAsString(StandardCharsets.UTF_8)))));
		}
		cases.sort(Comparator.comparing(ConformanceCase::name));
		return cases;
	}

	Map<String, List<Map<String, Object>>> before() {
		return tables("before");
	}

	Map<String, List<Map<String, Object>>> after() {
		return tables(fails() ? "before" : "after");
	}

	boolean fails() {
		return Boolean.TRUE.equals(this.content.get("error"));
	}

	List<Map<String, Object>> specs() {
		return JsonValues.objects(JsonValues.object(this.content.getOrDefault("dump", this.content)).get("specs"));
	}

	List<Map<String, Object>> objects() {
		return JsonValues.objects(this.content.get("objects"));
	}

	String dump() {
		return JsonValues.write(this.content.get("dump"));
	}

	private Map<String, List<Map<String, Object>>> tables(String state) {
		Map<String, List<Map<String, Object>>> tables = new TreeMap<>();
		JsonValues.object(this.content.get(state))
			.forEach((table, rows) -> tables.put(table, JsonValues.objects(rows)));
		tables.values().removeIf(List::isEmpty);
		return tables;
	}

	@Override
	public String toString() {
		return this.name + ": " + this.content.get("about");
	}

}
