package io.github.jpadatasets.internal.masking.suggest;

import java.util.Set;

/**
 * The kinds of personal data, each with the forms that it can have.
 */
enum Category {

	FIRST_NAME("a first name"), LAST_NAME("a last name"), FULL_NAME("a person's name"),

	/** A name of anything, which only its context makes a person's. */
	NAME("a person's name"),

	USERNAME("a user's name"), EMAIL("an e-mail address"), PHONE("a phone number", Form.NUMBER),

	STREET("a street address"), CITY("a place"), POSTAL_CODE("a postal code", Form.NUMBER),

	REGION("a country or region", Form.CHOICE),

	/** A region beside an address, and a status anywhere else. */
	STATE("a country or region"),

	COORDINATES("coordinates", Form.NUMBER, Form.BYTES), BIRTH_DATE("a date of birth", Form.DATE, Form.NUMBER),

	LIFE_DATE("a date in a person's life", Form.DATE), AGE("an age", Form.NUMBER, Form.CHOICE),

	IDENTIFIER("a number that identifies a person", Form.NUMBER, Form.UUID, Form.BYTES), IBAN("an IBAN"),

	ACCOUNT("a bank account or card", Form.NUMBER, Form.BYTES), IP_ADDRESS("an IP address", Form.NUMBER, Form.BYTES),

	DEVICE("a person's device", Form.NUMBER, Form.UUID), SECRET("a secret", Form.BYTES, Form.UUID, Form.NUMBER),

	PICTURE("a person's picture or document", Form.BYTES), PROFILE("a profile on the web", Form.NUMBER),

	SENSITIVE("a sensitive trait", Form.NUMBER, Form.CHOICE), DEMOGRAPHIC("a person's circumstances", Form.NUMBER),

	HEALTH("health data", Form.NUMBER, Form.CHOICE), WORK("a person's work", Form.NUMBER),

	COMPANY("a person's company"), MONEY("a person's finances", Form.NUMBER), FREE_TEXT("free text about people"),

	/** What the application's own words name. */
	DECLARED("personal data", Form.NUMBER, Form.DATE, Form.BYTES, Form.UUID, Form.CHOICE, Form.OTHER);

	private final String description;

	private final Set<Form> otherForms;

	Category(String description, Form... otherForms) {
		this.description = description;
		this.otherForms = Set.of(otherForms);
	}

	String description() {
		return this.description;
	}

	boolean canBe(Form form) {
		return form == Form.TEXT || form == Form.JSON || this.otherForms.contains(form);
	}

	/** Returns whether a status, code or level of this tells as much as the thing. */
	boolean isTrait() {
		return switch (this) {
			case SENSITIVE, DEMOGRAPHIC, HEALTH, WORK, MONEY, AGE, BIRTH_DATE, LIFE_DATE, DECLARED -> true;
			default -> false;
		};
	}

}
