package io.github.jpadatasets.internal.masking.suggest;

import java.lang.reflect.Field;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.JsonMember;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.JsonPath;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

import org.springframework.util.ClassUtils;

/**
 * Finds the paths inside a JSON column, from its class and from sampled documents.
 * <p>
 * A key can be data, as in {@code {"ann": 3}}, and must then not be shown. So a key is
 * named only if the class declares it, if it is made of known words, or if most rows have
 * it. All others are {@code *}.
 */
final class JsonMembers {

	private static final Pattern PLAIN_KEY = Pattern
		.compile("(?!.*(__|\\d{3}))[$@_]?\\p{L}([\\p{L}\\d_ -]{0,38}[\\p{L}\\d])?");

	private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d(T[\\d:.]+(Z|[+-][\\d:]+)?)?");

	private static final int DEEPEST = 12;

	/** More keys than this in one place are those of a map. */
	private static final int MOST_KEYS = 200;

	private final List<Member> members = new ArrayList<>();

	/** The attributes of an embeddable, which has no others. Empty for any other JSON. */
	private final List<JsonMember> attributes;

	private JsonMembers(List<JsonMember> attributes) {
		this.attributes = attributes;
	}

	static boolean isJson(String text) {
		try {
			return Json.parse(text) != null;
		}
		catch (JacksonException ex) {
			return false;
		}
	}

	/** Returns the members that hold plain values or varying keys. */
	static List<Member> of(List<Object> documents, JavaMember declared, List<JsonMember> attributes) {
		List<Node> roots = new ArrayList<>();
		for (Object document : documents) {
			if (isJson(document.toString())) {
				roots.add(new Node(roots.size(), Json.parse(document.toString())));
			}
		}
		JsonMembers found = new JsonMembers(attributes);
		found.visit(List.of(), roots, declared, Set.of());
		return found.members;
	}

	private void visit(List<String> path, List<Node> nodes, JavaMember declared, Set<Class<?>> above) {
		Map<String, List<Node>> byKey = new TreeMap<>();
		List<Node> each = new ArrayList<>();
		List<Object> plain = new ArrayList<>();
		Set<Integer> rows = new HashSet<>();
		for (Node node : nodes) {
			if (node.value instanceof Map<?, ?> entries) {
				rows.add(node.row);
				entries.forEach((key, value) -> byKey.computeIfAbsent(String.valueOf(key), (name) -> new ArrayList<>())
					.add(new Node(node.row, value)));
			}
			else if (node.value instanceof List<?> elements) {
				elements.forEach((element) -> each.add(new Node(node.row, element)));
			}
			else if (node.value != null) {
				plain.add(node.value);
			}
		}
		JavaMember element = declared.element();
		boolean isClass = element == null && plain.isEmpty() && !above.contains(declared.valueClass());
		Map<String, List<Node>> named = attributesAt(path, byKey);
		boolean isEmbeddable = !named.isEmpty();
		if (!isEmbeddable) {
			named.putAll(name(byKey, rows.size(), (element == null) ? declared : JavaMember.UNKNOWN, each));
		}
		List<Object> dataKeys = byKey.keySet()
			.stream()
			.filter((key) -> !isEmbeddable && !named.containsKey(key))
			.map(Object.class::cast)
			.toList();
		if (!dataKeys.isEmpty()) {
			this.members.add(new Member(path, Form.JSON, declared, dataKeys, true));
		}
		for (Field field : (isClass && !isEmbeddable) ? declared.fields() : List.<Field>of()) {
			if (named.keySet().stream().noneMatch((key) -> Words.of(key).equals(Words.of(field.getName())))) {
				named.put(field.getName(), List.of());
			}
		}
		boolean hasEach = !each.isEmpty() || (element != null && named.isEmpty() && !path.isEmpty());
		if (!plain.isEmpty() || path.size() == DEEPEST || (named.isEmpty() && !hasEach)) {
			this.members.add(new Member(path, formOf(plain, declared), declared, plain, false));
		}
		if (path.size() < DEEPEST) {
			Set<Class<?>> classes = new HashSet<>(above);
			classes.add(declared.type().toClass());
			named.forEach((key, values) -> visit(append(path, key), values,
					(element != null) ? element : declared.member(key), classes));
			if (hasEach) {
				visit(append(path, JsonPath.EACH), each, Objects.requireNonNullElse(element, JavaMember.UNKNOWN),
						classes);
			}
		}
	}

	/** An embeddable's keys are the names of columns, and rules name its attributes. */
	private Map<String, List<Node>> attributesAt(List<String> path, Map<String, List<Node>> byKey) {
		Map<String, List<Node>> named = new TreeMap<>();
		int depth = path.size();
		for (JsonMember member : this.attributes) {
			if (member.attributes().size() > depth && member.keys().size() > depth
					&& member.attributes().subList(0, depth).equals(path)) {
				named.put(member.attributes().get(depth), byKey.getOrDefault(member.keys().get(depth), List.of()));
			}
		}
		return named;
	}

	/**
	 * Returns the values of the keys that may be shown, and adds the others to a list.
	 */
	private static Map<String, List<Node>> name(Map<String, List<Node>> byKey, int rows, JavaMember declared,
			List<Node> others) {
		Map<String, List<Node>> named = new TreeMap<>();
		byKey.forEach((key, values) -> {
			long having = values.stream().map(Node::row).distinct().count();
			boolean shown = declared.member(key) != JavaMember.UNKNOWN
					|| (byKey.size() <= MOST_KEYS && isStructure(key, having, rows));
			if (shown && PLAIN_KEY.matcher(key).matches()) {
				named.put(key, values);
			}
			else {
				others.addAll(values);
			}
		});
		return named;
	}

	private static boolean isStructure(String key, long having, int rows) {
		Lexicon lexicon = Lexicon.BUILT_IN;
		List<String> words = Words.separated(key);
		if (words.isEmpty() || looksLikeData(key)) {
			return false;
		}
		boolean known = words.stream().allMatch((word) -> lexicon.find(word) != null);
		boolean isTerm = !lexicon.termsOf(words.get(words.size() - 1)).isEmpty() && !key.contains(" ");
		return (having > 1 && 2 * having > rows) || isTerm
				|| (known && (having > 1 || rows < 3 || words.size() > 1) && !key.matches(".*\\d\\d.*"));
	}

	private static boolean looksLikeData(String key) {
		Lexicon lexicon = Lexicon.BUILT_IN;
		return Stream.concat(Stream.of(Lexicon.fold(key)), Words.separated(key).stream())
			.anyMatch(
					(word) -> lexicon.find(word) == null && (lexicon.isGivenName(word) || lexicon.isFamilyName(word)));
	}

	private static Form formOf(List<Object> values, JavaMember declared) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(declared.type().toClass());
		if (type.isEnum() || type == Boolean.class || are(values, Boolean.class)) {
			return Form.CHOICE;
		}
		if (Temporal.class.isAssignableFrom(type) || Date.class.isAssignableFrom(type) || (are(values, String.class)
				&& values.stream().allMatch((value) -> ISO_DATE.matcher(value.toString()).matches()))) {
			return Form.DATE;
		}
		if (Number.class.isAssignableFrom(type) || are(values, Number.class)) {
			return Form.NUMBER;
		}
		if (type == UUID.class) {
			return Form.UUID;
		}
		return (are(values, String.class) || (values.isEmpty() && type == String.class)) ? Form.TEXT : Form.JSON;
	}

	private static boolean are(List<Object> values, Class<?> type) {
		return !values.isEmpty() && values.stream().allMatch(type::isInstance);
	}

	private static List<String> append(List<String> path, String step) {
		return Stream.concat(path.stream(), Stream.of(step)).toList();
	}

	/**
	 * One path.
	 *
	 * @param steps its keys; none for the document itself
	 * @param form what it holds; JSON if that varies or is unknown
	 * @param java what the column's class says of it
	 * @param values the sampled values
	 * @param ofKeys whether it is an object, and the values are its keys that vary
	 */
	record Member(List<String> steps, Form form, JavaMember java, List<Object> values, boolean ofKeys) {

	}

	private record Node(int row, @Nullable Object value) {

	}

}
