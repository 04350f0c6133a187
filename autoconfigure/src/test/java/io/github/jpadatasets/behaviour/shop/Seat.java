package io.github.jpadatasets.behaviour.shop;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;

import jakarta.persistence.CheckConstraint;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;

@Entity
public class Seat {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	public String hall;

	@Column(nullable = false, unique = true, length = 1)
	public String letter;

	@Column(nullable = false, unique = true)
	public short aisle;

	@Column(nullable = false, unique = true, check = @CheckConstraint(constraint = "ticket > 0"))
	public int ticket;

	@Column(nullable = false, unique = true, precision = 3, scale = 1)
	public BigDecimal price;

	@Column(nullable = false, unique = true)
	public LocalDate heldOn;

	@Column(nullable = false, unique = true)
	public Instant checkedAt;

	@Column(nullable = false, unique = true)
	public UUID token;

	@Column(unique = true)
	public String nickname;

	@Column(nullable = false, length = 8)
	public String slug;

}
