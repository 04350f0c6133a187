package io.github.jpadatasets.chinook;

import java.time.LocalDate;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "chinook_employee")
public class Employee extends Contact {

	public String title;

	@ManyToOne(fetch = FetchType.LAZY)
	public Employee reportsTo;

	public LocalDate birthDate;

	public LocalDate hireDate;

}
