package io.github.jpadatasets.behaviour.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Badge {

	@Id
	@Column(length = 20)
	public String code;

	public String caption;

}
