package io.github.jpadatasets.chinook;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Set;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "chinook_invoice")
public class Invoice {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Customer customer;

	@Column(nullable = false)
	public Instant invoiceDate;

	public String billingAddress;

	public String billingCity;

	public String billingState;

	public String billingCountry;

	public String billingPostalCode;

	@Column(nullable = false, precision = 10, scale = 2)
	public BigDecimal total;

	@OneToMany(mappedBy = "invoice")
	public Set<InvoiceLine> lines;

}
