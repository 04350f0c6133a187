package io.github.jpadatasets.internal.format.csv;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Finds the field that a header names. Case and spacing mean nothing, so
 * {@code Unit Price} is {@code unit_price}, and {@code Category Name} is
 * {@code category.name} unless the model has a {@code category_name}.
 */
final class HeaderNames {

	private static final int LONGEST_HEADER = 200;

	private static final Pattern SPACING = Pattern.compile("[\\h\\v\\p{Cf}_\"-]+");

	/** A field that writes its column wins over a read-only twin, and then the nearer. */
	private static final Comparator<CellPath> BY_RANK = Comparator.comparing((CellPath path) -> !path.shape().travels())
		.thenComparingInt((path) -> path.names().size());

	private final ModelPlan model;

	private final Map<String, String> renamed = new HashMap<>();

	/**
	 * Prepares the search.
	 * @param renames the load's renames, of which those of the model's fields hold for
	 * headers that name no field
	 */
	HeaderNames(ModelPlan model, Map<String, String> renames) {
		this.model = model;
		String prefix = model.label() + ".";
		renames.forEach((from, to) -> {
			if (from.toLowerCase(Locale.ROOT).startsWith(prefix)) {
				String path = from.substring(prefix.length());
				this.renamed.put(squeeze(path), path.substring(0, path.lastIndexOf('.') + 1) + to);
			}
		});
	}

	ModelPlan model() {
		return this.model;
	}

	/** Returns the fields that fit a header equally well: one, if all is well. */
	List<CellPath> find(String header) {
		if (header.length() > LONGEST_HEADER) {
			return List.of();
		}
		String name = squeeze(header);
		// A dot leads into a field. Failing that, it is spacing too.
		List<CellPath> found = Stream
			.of(squeeze(header.replace("__", ".")), name.replace(".", ""), squeeze(this.renamed.getOrDefault(name, "")))
			.map((spelling) -> search(root(), spelling))
			.filter((paths) -> !paths.isEmpty())
			.findFirst()
			.orElse(List.of());
		Map<String, CellPath> best = new LinkedHashMap<>();
		found.stream()
			.filter((path) -> found.stream().noneMatch((other) -> BY_RANK.compare(other, path) < 0))
			.forEach((path) -> best.putIfAbsent(path.toString(), path));
		CellPath exact = best.get(Line.strip(header));
		return (exact != null) ? List.of(exact) : List.copyOf(best.values());
	}

	/** Returns the headers to suggest. */
	List<String> known() {
		List<String> known = new ArrayList<>();
		forEachMember(root(), (name, path) -> {
			if (path.shape() instanceof Shape.Group) {
				forEachMember(path, (part, inner) -> known.add(name + "." + part));
			}
			else {
				known.add(name);
			}
		});
		return known;
	}

	private CellPath root() {
		return CellPath.start(new Shape.Group(this.model.fields()));
	}

	private List<CellPath> search(CellPath from, String rest) {
		List<CellPath> found = new ArrayList<>();
		forEachMember(from, (name, path) -> {
			String start = squeeze(name);
			if (rest.equals(start)) {
				found.add(path);
			}
			else if (!start.isEmpty() && rest.startsWith(start)) {
				found.addAll(search(path, rest.substring(start.length() + (rest.startsWith(start + ".") ? 1 : 0))));
			}
		});
		return found;
	}

	private void forEachMember(CellPath path, BiConsumer<String, CellPath> action) {
		if (path.names().isEmpty()) {
			forEachNameOfId(this.model, path.then(CellPath.ID, this.model.hierarchy().key()).identifying(true), action);
		}
		if (path.shape() instanceof Shape.Group group) {
			forEachField(group.fields(), path, action);
		}
		else if (path.shape() instanceof Shape.ToOne toOne) {
			ModelPlan target = toOne.association().target();
			forEachNameOfId(target, toOne.association().isToId() ? path.holding(toOne.key())
					: path.then(CellPath.ID, target.hierarchy().key()).identifying(true), action);
			forEachField(target.fields(), path, action);
		}
	}

	private static void forEachNameOfId(ModelPlan model, CellPath id, BiConsumer<String, CellPath> action) {
		action.accept(CellPath.ID, id);
		String name = model.keyName();
		if (name != null) {
			action.accept(Texts.snakeCase(name), id);
		}
		if (id.shape() instanceof Shape.Group parts) {
			parts.fields().forEach((part) -> action.accept(part.name(), id.then(part.name(), part.shape())));
		}
	}

	private static void forEachField(List<Field> fields, CellPath owner, BiConsumer<String, CellPath> action) {
		for (Field field : fields) {
			if (field.shape().travels() || !field.shape().slots().isEmpty()) {
				action.accept(field.name(), owner.then(field.name(), field.shape()));
			}
		}
	}

	private static String squeeze(String name) {
		return SPACING.matcher(Normalizer.normalize(name, Normalizer.Form.NFC)).replaceAll("").toLowerCase(Locale.ROOT);
	}

}
