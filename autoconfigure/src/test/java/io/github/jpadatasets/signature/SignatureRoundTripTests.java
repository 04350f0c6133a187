package io.github.jpadatasets.signature;

import java.util.List;
import java.util.function.BiFunction;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

import static org.assertj.core.api.Assertions.assertThat;

class SignatureRoundTripTests {

	@Property(seed = "6", tries = 150, edgeCases = EdgeCasesMode.NONE)
	void readingBackGivesAnEqualSignature(@ForAll("projects") ProjectSignature project) {
		ProjectSignature read = ProjectSignature.fromJson(project.toJson());
		assertThat(read).isEqualTo(project).hasSameHashCodeAs(project);
		assertThat(read.diff(project).serialize()).isEmpty();
		assertThat(read.toJson()).isEqualTo(project.toJson());
	}

	@Property(seed = "6", tries = 150, edgeCases = EdgeCasesMode.NONE)
	void versionOneLosesNothingMoreTheSecondTime(@ForAll("projects") ProjectSignature project) {
		ProjectSignature flat = ProjectSignature.fromJson(project.toJson(1));
		assertThat(ProjectSignature.fromJson(flat.toJson(1))).isEqualTo(flat);
		assertThat(project.diff(flat).serialize()).isEmpty();
		assertThat(fieldsOf(flat)).isEqualTo(fieldsOf(project));
	}

	private static List<FieldSignature> fieldsOf(ProjectSignature project) {
		return project.getApps()
			.stream()
			.flatMap((app) -> app.getModels().stream())
			.flatMap((model) -> model.getFields().stream())
			.toList();
	}

	@Provide
	Arbitrary<ProjectSignature> projects() {
		return withSome(Arbitraries.just(ProjectSignature.empty()), apps(), ProjectSignature::withApp);
	}

	private static Arbitrary<AppSignature> apps() {
		Arbitrary<AppSignature> empty = Combinators
			.combine(names(), names(), Arbitraries.of(UpgradeMethod.class).injectNull(0.3), groups())
			.as((label, legacy, method, migrations) -> AppSignature.of(label)
				.withLegacyLabel(legacy)
				.withUpgradeMethod(method)
				.withAppliedMigrations(migrations));
		return withSome(empty, models(), AppSignature::withModel);
	}

	private static Arbitrary<ModelSignature> models() {
		Arbitrary<ModelSignature> bare = Combinators
			.combine(names(), names().injectNull(0.2), names().injectNull(0.5), groups().list().ofMaxSize(2),
					groups().list().ofMaxSize(2))
			.as((name, table, other, unique, indexed) -> ModelSignature.of(name, table)
				.withTablespace(other)
				.withPkColumn(other)
				.withUniqueTogether(unique)
				.withIndexTogether(indexed));
		Arbitrary<IndexSignature> indexes = Combinators.combine(names().injectNull(0.3), groups(), groups(), values())
			.as((name, fields, expressions, value) -> IndexSignature.of(name, fields)
				.withExpressions(expressions)
				.withAttribute("condition", value));
		Arbitrary<ConstraintSignature> constraints = Combinators
			.combine(names(), Arbitraries.of("check", "unique", "x.Exclusion"), names(), values())
			.as((name, type, attribute, value) -> ConstraintSignature.of(name, type).withAttribute(attribute, value));
		return withSome(
				withSome(withSome(bare, fields(), ModelSignature::withField), indexes, ModelSignature::withIndex),
				constraints, ModelSignature::withConstraint);
	}

	private static Arbitrary<FieldSignature> fields() {
		return Combinators
			.combine(names(), names(), names().injectNull(0.5), Arbitraries.of(true, false),
					Arbitraries.integers().injectNull(0.5), names(), values())
			.as((name, type, related, nullable, length, attribute, value) -> FieldSignature.of(name, type)
				.withRelatedModel(related)
				.withAttribute("null", nullable)
				.withAttribute("max_length", length)
				.withAttribute(attribute, value));
	}

	private static Arbitrary<Object> values() {
		return Arbitraries
			.<Object>oneOf(names(), Arbitraries.longs(), Arbitraries.doubles(), groups(), Arbitraries.of(true, false),
					Arbitraries.maps(names(), groups()).ofMaxSize(2))
			.injectNull(0.1);
	}

	private static Arbitrary<List<String>> groups() {
		return names().list().ofMaxSize(3);
	}

	private static Arbitrary<String> names() {
		return Arbitraries.oneOf(Arbitraries.of("apps", "models", "meta", "fields", "attrs", "type", "V2", "V02"),
				Arbitraries.strings().ofMaxLength(6));
	}

	private static <T, P> Arbitrary<T> withSome(Arbitrary<T> wholes, Arbitrary<P> parts, BiFunction<T, P, T> add) {
		return Combinators.combine(wholes, parts.list().ofMaxSize(3)).as((whole, some) -> {
			T result = whole;
			for (P part : some) {
				result = add.apply(result, part);
			}
			return result;
		});
	}

}
