package io.github.jpadatasets.behaviour.shop;

import java.util.ArrayList;
import java.util.List;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;

@Entity
public class Category {

	@Id
	@GeneratedValue
	public Long id;

	public String name;

	@ManyToOne(fetch = FetchType.LAZY)
	public Category parent;

	@OneToMany(mappedBy = "parent", cascade = CascadeType.REMOVE)
	public List<Category> children = new ArrayList<>();

}
