package io.github.jpadatasets.behaviour.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;

@Entity
public class Company extends Party {

	@Column(unique = true, nullable = false)
	public String vatNumber;

	@ManyToOne(fetch = FetchType.LAZY)
	public Person owner;

}
