package io.github.jpadatasets.chinook;

import java.util.Set;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "chinook_customer")
public class Customer extends Contact {

	public String company;

	@ManyToOne(fetch = FetchType.LAZY)
	public Employee supportRep;

	@OneToMany(mappedBy = "customer")
	public Set<Invoice> invoices;

}
