package io.github.jpadatasets.behaviour.shop;

import java.time.LocalDate;

import jakarta.persistence.Entity;

@Entity
public class Person extends Party {

	public LocalDate bornOn;

}
