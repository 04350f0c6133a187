package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.SecondaryTable;
import org.hibernate.annotations.DiscriminatorFormula;
import org.junit.jupiter.api.Test;

/**
 * Subclasses that share names, columns and tables, or differ only by a formula.
 */
class SiblingClassTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		rows.add(new TextWidget(), "text", (row) -> {
			row.content = "a";
			row.target = rows.add(new Font(), "font");
			row.options.add("x");
			row.style = "bold";
			row.classes.add("wide");
		});
		rows.add(new ImageWidget(), "image", (row) -> {
			row.content = 1;
			row.target = rows.add(new Image(), "png");
			row.options.add(2);
			row.alt = "logo";
			row.classes.add("small");
		});
		rows.add(new Loan(), "free");
		rows.add(new PaidLoan(), "paid").rate = 3;
		Dog dog = new Dog();
		dog.tricks = 2;
		rows.add(new Keeper(), "of a dog", (row) -> row.pet = dog);
		Pet pet = new Pet();
		pet.called = "Tom";
		rows.add(new Keeper(), "of a pet", (row) -> row.pet = pet);
	}

	@Override
	void drift(Rows rows) {
		rows.sql("delete from text_options");
		rows.sql("update extra set style = null, alt = 'edited'");
		rows.sql("update widget set dtype = 'ImageWidget', text_value = null, image_value = 5,"
				+ " target_id = null where name = 'text'");
		rows.sql("update loan set rate = case when rate is null then 1 end");
		rows.get(Keeper.class, "of a pet").pet = new Dog();
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Entity(name = "Widget")
	abstract static class Widget extends Named {

	}

	@Entity(name = "TextWidget")
	@SecondaryTable(name = "extra")
	static class TextWidget extends Widget {

		@Column(name = "text_value")
		String content;

		@Column(table = "extra")
		String style;

		@ElementCollection
		@CollectionTable(name = "classes", joinColumns = @JoinColumn(name = "widget_id"))
		Set<String> classes = new HashSet<>();

		@ManyToOne
		@JoinColumn(name = "target_id", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
		Font target;

		@ElementCollection
		@CollectionTable(name = "text_options")
		Set<String> options = new HashSet<>();

	}

	@Entity(name = "ImageWidget")
	@SecondaryTable(name = "extra")
	static class ImageWidget extends Widget {

		@Column(name = "image_value")
		Integer content;

		@Column(table = "extra")
		String alt;

		@ElementCollection
		@CollectionTable(name = "classes", joinColumns = @JoinColumn(name = "widget_id"))
		Set<String> classes = new HashSet<>();

		@ManyToOne
		@JoinColumn(name = "target_id", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
		Image target;

		@ElementCollection
		@CollectionTable(name = "image_options")
		Set<Integer> options = new HashSet<>();

	}

	@Entity(name = "Font")
	static class Font extends Named {

	}

	@Entity(name = "Image")
	static class Image extends Named {

	}

	@Entity(name = "Loan")
	@DiscriminatorFormula("case when rate is null then 'free' else 'paid' end")
	@DiscriminatorValue("free")
	static class Loan extends Named {

	}

	@Entity(name = "PaidLoan")
	@DiscriminatorValue("paid")
	static class PaidLoan extends Loan {

		Integer rate;

	}

	@Embeddable
	@DiscriminatorColumn(name = "pet_kind")
	static class Pet {

		String called;

	}

	@Embeddable
	static class Dog extends Pet {

		Integer tricks;

	}

	@Entity(name = "Keeper")
	static class Keeper extends Named {

		Pet pet;

	}

}
