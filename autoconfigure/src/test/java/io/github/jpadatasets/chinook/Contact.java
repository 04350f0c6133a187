package io.github.jpadatasets.chinook;

import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;

@MappedSuperclass
public abstract class Contact {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	public String firstName;

	public String lastName;

	public String address;

	public String city;

	public String state;

	public String country;

	public String postalCode;

	public String phone;

	public String fax;

	public String email;

}
