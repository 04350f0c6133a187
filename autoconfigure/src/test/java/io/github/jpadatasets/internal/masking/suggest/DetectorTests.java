package io.github.jpadatasets.internal.masking.suggest;

import java.util.List;
import java.util.Set;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class DetectorTests {

	@ParameterizedTest
	@CsvSource(textBlock = """
			customer,      name,            NAME
			product,       name,
			product,       owner_name,      NAME
			customer,      store_city,
			user_location, city,            CITY
			customer,      custEMail2,      EMAIL
			customer,      DATEOFBIRTH,     BIRTH_DATE
			customer,      passwrd,         SECRET
			customer,      ip_address,      IP_ADDRESS
			customer,      email_status,
			customer,      mileage,
			product,       approvedBy,      USERNAME
			product,       sorted_by,
			ticket,        state,
			pet,           sex,
			kunden,        Straße,          STREET
			会员,          手机号码,        PHONE
			product,       gate_badges,     DECLARED
			visit,         patient_no,      IDENTIFIER
			visit,         customer_no,
			folio,         cc_last4,        ACCOUNT
			parcel,        gate_code,       SECRET
			""")
	void judgesANameInItsContext(String model, String field, Category expected) {
		assertThat(categoryOf(model, field, List.of())).isEqualTo(expected);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			a@example.org                                          | EMAIL
			logo@2x.png                                            |
			+41 44 555 01 01;(202) 555-0143                        | PHONE
			01/02/2024;03.04.2024                                  |
			203.0.113.9;2001:db8::1                                | IP_ADDRESS
			1.2.0.4;2.0.11.1                                       |
			4111 1111 1111 1111                                    | ACCOUNT
			4111 1111 1111 1112                                    |
			DE89 3704 0044 0532 0130 00                            | IBAN
			DE88 3704 0044 0532 0130 00                            |
			078-05-1120                                            | IDENTIFIER
			12345678Z;111.444.777-35;11010519491231002X            | IDENTIFIER
			12345678A;111.444.777-36;110105194912310021            |
			47.37689, 8.54169                                      | COORDINATES
			1961-04-02;1988-11-30;1975-06-14;1993-01-09;1954-08-21 | BIRTH_DATE
			2021-04-02;2022-11-30;2023-06-14;2023-01-09;2024-08-21 |
			{bcrypt}abc                                            | SECRET
			eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.                   | SECRET
			Anna Keller;Lima, Jorge                                | FULL_NAME
			Red Lamp;Garden Chair                                  |
			12 Elm Street;Lindenweg 4                              | STREET
			She asked us to ring her after lunch                   | FREE_TEXT
			ask a@example.org;fine;fine                            | FREE_TEXT
			/reset?u=ann%40example.org;/home                       | FREE_TEXT
			in;out;picked up by Anna Keller                        | FREE_TEXT
			in;out;sent to Main Warehouse                          |
			4111111111111111;5555555555554444;unknown              | ACCOUNT
			A sturdy lamp with a shade of green glass              |
			""")
	void judgesValuesWhereTheNamesSayNothing(String values, Category expected) {
		assertThat(categoryOf("t1", "c1", List.of(values.split(";")))).isEqualTo(expected);
	}

	@Test
	void looksIntoJsonThatNoPathLeadsInto() {
		Clues documents = new Clues(List.of("c1"), "", Form.JSON, Set.of(), List.of("{\"to\": \"a@example.org\"}"));

		assertThat(ValueEvidence.findLikely(documents, Subject.UNKNOWN)).map(Finding::category)
			.contains(Category.FREE_TEXT);
	}

	private static Category categoryOf(String model, String field, List<String> values) {
		return new Detector(List.of("gateBadge"), List.of(model, "customer"))
			.find(List.of(model), List.of(new Clues(List.of(field), "", Form.TEXT, Set.of(), values)), List.of())
			.get(0)
			.map(Finding::category)
			.orElse(null);
	}

}
