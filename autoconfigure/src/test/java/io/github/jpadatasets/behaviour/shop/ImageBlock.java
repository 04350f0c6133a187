package io.github.jpadatasets.behaviour.shop;

import jakarta.persistence.Entity;

@Entity
public class ImageBlock extends Block {

	public String url;

}
