package io.github.jpadatasets.behaviour.shop;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.UpdateTimestamp;

@Entity
public class Product {

	@Id
	@GeneratedValue
	public Long id;

	@Version
	@ColumnDefault("0")
	public long version;

	@Column(nullable = false, length = 40)
	public String name;

	@Column(updatable = false)
	public String sku;

	@ColumnDefault("7")
	public int stock = 3;

	public String status = "draft";

	@CreationTimestamp
	public Instant createdAt;

	@UpdateTimestamp
	public Instant updatedAt;

	public String editedBy;

	@ManyToOne(fetch = FetchType.LAZY)
	public Category category;

	@OneToOne(fetch = FetchType.LAZY, cascade = CascadeType.REMOVE)
	public Manual manual;

	@ManyToMany
	public Set<Badge> badges = new HashSet<>();

	@ManyToMany
	public Set<Product> related = new HashSet<>();

	@OneToMany(mappedBy = "product", orphanRemoval = true)
	public List<Variant> variants = new ArrayList<>();

	@PrePersist
	@PreUpdate
	void audit() {
		this.editedBy = "callback";
	}

}
