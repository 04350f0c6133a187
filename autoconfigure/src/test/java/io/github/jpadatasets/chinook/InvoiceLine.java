package io.github.jpadatasets.chinook;

import java.math.BigDecimal;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "chinook_invoiceline")
public class InvoiceLine {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Invoice invoice;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Track track;

	@Column(nullable = false, precision = 10, scale = 2)
	public BigDecimal unitPrice;

	public int quantity;

}
