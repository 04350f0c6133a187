package io.github.jpadatasets.testsupport.atlas;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_language")
public class Language {

	@Id
	@Column(length = 10)
	public String code;

	@Column(nullable = false, length = 100)
	public String displayName;

}
