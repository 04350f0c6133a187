package io.github.jpadatasets.testsupport.atlas;

import java.util.ArrayList;
import java.util.List;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_bureau")
public class Bureau {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, length = 100)
	public String city;

	@ManyToOne(fetch = FetchType.LAZY)
	public Editor headEditor;

	@OneToMany(mappedBy = "bureau")
	public List<Editor> editors = new ArrayList<>();

}
