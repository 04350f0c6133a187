package io.github.jpadatasets.behaviour.shop;

import jakarta.persistence.Entity;

@Entity
public class Vendor extends Company {

	public Integer rating;

}
