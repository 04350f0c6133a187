package com.example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class Customer {

	@Id
	Long id;

	String email;

	@Column(length = 100_000)
	String history;

}
