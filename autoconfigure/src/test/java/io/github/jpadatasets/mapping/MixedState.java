package io.github.jpadatasets.mapping;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

import io.github.jpadatasets.mapping.MixedModel.Actor;
import io.github.jpadatasets.mapping.MixedModel.Contact;
import io.github.jpadatasets.mapping.MixedModel.Edition;
import io.github.jpadatasets.mapping.MixedModel.Editor;
import io.github.jpadatasets.mapping.MixedModel.Keyed;
import io.github.jpadatasets.mapping.MixedModel.Label;
import io.github.jpadatasets.mapping.MixedModel.Medal;
import io.github.jpadatasets.mapping.MixedModel.Novel;
import io.github.jpadatasets.mapping.MixedModel.Poem;
import io.github.jpadatasets.mapping.MixedModel.Press;
import io.github.jpadatasets.mapping.MixedModel.Prize;
import io.github.jpadatasets.mapping.MixedModel.Work;
import io.github.jpadatasets.mapping.MixedModel.Writer;

/**
 * Turns a list of numbers into a valid state of the {@link MixedModel}. Each step for
 * each row reads a stretch of its own, so that similar lists give similar states, and
 * zeros give the simplest.
 */
final class MixedState {

	private static final int KEYS = 4;

	private static final int STRETCH = 12;

	private static final int STEPS = 8;

	static final int CHOICES = STEPS * KEYS * STRETCH;

	private static final List<String> TEXTS = List.of("", "a", "A", "a ", "\\N", "\"\t\n", "\uD83D\uDE00");

	private final List<Integer> choices;

	private final Rows rows;

	private final List<Object> added = new ArrayList<>();

	private final Set<Object> uniqueValues = new HashSet<>();

	private int stretches;

	private int position;

	MixedState(List<Integer> choices, Rows rows) {
		this.choices = choices;
		this.rows = rows;
	}

	void write() {
		forEachKey(this::addLabel);
		forEachKey(this::addActor);
		forEachKey(this::addWork);
		forEachKey((key) -> addEdition());
		forEachKey(this::addPrize);
		this.rows.flush();
		forEachKey((key) -> find(Actor.class, key).ifPresent(this::link));
		forEachKey((key) -> find(Work.class, key).ifPresent(this::link));
		forEachKey((key) -> this.rows.sql("update label set deleted = " + (choose(4) == 3) + " where id = " + key));
	}

	private void addLabel(long key) {
		if (choose(4) > 0) {
			Label label = new Label();
			label.launch = pickOrNull(List.of(DayOfWeek.values()));
			add(label, key);
		}
	}

	private void addActor(long key) {
		Actor actor = pickOrNull(List.of(new Writer(), new Editor(), new Press()));
		if (actor == null) {
			return;
		}
		actor.code = "c" + unused("code");
		actor.aliases.addAll(some(TEXTS));
		if (actor instanceof Writer writer) {
			writer.born = pickOrNull(List.of(LocalDateTime.parse("1970-01-01T00:00:00.000001")));
		}
		if (actor instanceof Editor editor) {
			some(TEXTS).forEach((text) -> editor.fees.put(text, choose(2)));
		}
		add(actor, key);
	}

	private void addWork(long key) {
		Work work = pickOrNull(List.of(new Work(), new Novel(), new Poem()));
		if (work == null || all(Actor.class).isEmpty()) {
			return;
		}
		work.owner = pick(all(Actor.class));
		work.slot = unused(work.owner);
		work.blurb = pickOrNull(List.of("", "blurb"));
		work.labels.addAll(some(all(Label.class)));
		if (work instanceof Novel novel) {
			novel.content = pickOrNull(TEXTS);
		}
		if (work instanceof Poem poem) {
			poem.metre = pickOrNull(List.of(Map.of(), Map.of(pick(TEXTS), pick(TEXTS))));
		}
		add(work, key);
	}

	private void addEdition() {
		Edition edition = new Edition();
		edition.work = pickOrNull(all(Work.class));
		if (edition.work != null) {
			edition.number = unused(edition.work);
			edition.price = pickOrNull(List.of(new BigDecimal("0.10"), BigDecimal.TEN));
			this.added.add(this.rows.add(edition));
		}
	}

	private void addPrize(long key) {
		Prize prize = pickOrNull(List.of(new Prize(), new Medal()));
		if (prize != null) {
			prize.edition = pickOrNull(all(Edition.class));
			add(prize, key);
		}
		if (prize instanceof Medal medal) {
			medal.replaces = pickOrNull(all(Prize.class));
		}
	}

	private void link(Actor actor) {
		actor.contact = contact();
		if (actor instanceof Writer writer) {
			Work debut = pickOrNull(all(Work.class));
			writer.debut = (debut != null && isFirst("debut", debut)) ? debut : null;
		}
		if (actor instanceof Press press) {
			press.chief = pickOrNull(all(Editor.class));
			some(all(Work.class)).stream().filter((work) -> isFirst("press", work)).forEach(press.catalogue::add);
		}
	}

	private void link(Work work) {
		work.sequelOf = pickOrNull(all(Work.class));
		if (work instanceof Poem poem) {
			some(TEXTS).forEach((note) -> poem.dedications.add(new Contact(note, pickOrNull(all(Actor.class)))));
		}
	}

	private Contact contact() {
		return new Contact(pickOrNull(TEXTS), pickOrNull(all(Actor.class)));
	}

	private void forEachKey(LongConsumer step) {
		for (long key = 1; key <= KEYS; key++) {
			this.position = this.stretches++ * STRETCH;
			step.accept(key);
		}
	}

	private void add(Keyed row, long key) {
		row.id = key;
		this.added.add(this.rows.add(row));
	}

	private <T> List<T> all(Class<T> type) {
		return this.added.stream().filter(type::isInstance).map(type::cast).toList();
	}

	private <T extends Keyed> Optional<T> find(Class<T> type, long key) {
		return all(type).stream().filter((row) -> row.id == key).findFirst();
	}

	/** Picks among so few numbers that two states often hold one in different rows. */
	private int unused(Object scope) {
		int number = choose(KEYS);
		while (!isFirst(scope, number)) {
			number = (number + 1) % KEYS;
		}
		return number;
	}

	private boolean isFirst(Object scope, Object value) {
		return this.uniqueValues.add(List.of(scope, value));
	}

	private <T> List<T> some(List<T> options) {
		return Stream.generate(() -> pick(options)).limit(options.isEmpty() ? 0 : choose(4)).toList();
	}

	private <T> T pickOrNull(List<? extends T> options) {
		int choice = choose(options.size() + 1);
		return (choice > 0) ? options.get(choice - 1) : null;
	}

	private <T> T pick(List<T> options) {
		return options.get(choose(options.size()));
	}

	private int choose(int bound) {
		return this.choices.get(this.position++) % bound;
	}

}
