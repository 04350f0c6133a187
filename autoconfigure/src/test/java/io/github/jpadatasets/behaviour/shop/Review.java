package io.github.jpadatasets.behaviour.shop;

import java.time.Instant;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;

@Entity
public class Review {

	@Id
	@GeneratedValue(strategy = GenerationType.TABLE)
	public Long id;

	@Version
	public Instant revised;

	public String verdict;

	@ManyToOne(fetch = FetchType.LAZY)
	public Product product;

}
