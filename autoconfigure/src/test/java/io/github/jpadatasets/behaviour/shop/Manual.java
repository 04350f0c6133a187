package io.github.jpadatasets.behaviour.shop;

import java.util.UUID;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "handbook")
public class Manual {

	@Id
	@GeneratedValue
	public UUID id;

	public String title;

}
