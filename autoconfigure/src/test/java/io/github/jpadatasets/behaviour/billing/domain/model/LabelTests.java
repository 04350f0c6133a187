package io.github.jpadatasets.behaviour.billing.domain.model;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * How entities get their labels. The package's last two parts are passed over.
 */
class LabelTests {

	private static TestApplication application;

	@BeforeAll
	static void start() {
		application = TestApplication
			.on(Engine.H2.create(), Bill.class, CreditNote.class, Quarter.class, Twin.class, OtherTwin.class)
			.createSchema()
			.start();
	}

	@AfterAll
	static void stop() {
		application.close();
	}

	@Test
	void aLabelIsTheAppAndTheEntityNameInLowerCase() {
		assertThat(labelOf(application, Bill.class)).isEqualTo("billing.bill");
		assertThat(labelOf(application, CreditNote.class)).isEqualTo("billing.creditmemo");
	}

	@Test
	void theAnnotationOverridesTheLabel() {
		assertThat(labelOf(application, Quarter.class)).isEqualTo("world.district");
	}

	@Test
	void thePropertyOverridesBothByClassOrEntityName() {
		try (TestApplication renamed = application
			.variant(List.of("datasets.labels[" + Quarter.class.getName() + "]=city.quarter",
					"datasets.labels.CreditMemo=Ledger.Credit", "datasets.labels.OtherTwin=billing.other"))) {
			assertThat(labelOf(renamed, Quarter.class)).isEqualTo("city.quarter");
			assertThat(labelOf(renamed, CreditNote.class)).isEqualTo("ledger.credit");
			assertThat(labelOf(renamed, Twin.class)).isEqualTo("billing.twin");
		}
	}

	@Test
	void twoEntitiesWithOneLabelFailOnlyWhenItIsUsed() {
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> labelOf(application, Twin.class))
			.withMessageContainingAll("billing.twin", "OtherTwin");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application.load("[{\"model\": \"billing.twin\", \"pk\": 1, \"fields\": {}}]",
					LoadOptions.defaults().ignoreNonexistent()))
			.withMessageContainingAll("billing.twin", "OtherTwin");
	}

	private static Object labelOf(TestApplication source, Class<?> entity) {
		return JsonValues.specsOf(source.dump(DatasetSpec.of(entity))).get(0).get("model");
	}

	@MappedSuperclass
	abstract static class Keyed {

		@Id
		Long id;

	}

	@Entity(name = "Bill")
	static class Bill extends Keyed {

	}

	@Entity(name = "CreditMemo")
	static class CreditNote extends Keyed {

	}

	@Entity(name = "Quarter")
	@DatasetModel("world.district")
	static class Quarter extends Keyed {

	}

	@Entity(name = "Twin")
	static class Twin extends Keyed {

	}

	@Entity(name = "OtherTwin")
	@DatasetModel("billing.twin")
	static class OtherTwin extends Keyed {

	}

}
