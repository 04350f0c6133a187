package io.github.jpadatasets.behaviour.shop;

import jakarta.persistence.Entity;

@Entity
public class TextBlock extends Block {

	public String body;

}
