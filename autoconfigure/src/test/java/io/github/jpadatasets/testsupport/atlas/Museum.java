package io.github.jpadatasets.testsupport.atlas;

import jakarta.persistence.Entity;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_museum")
public class Museum extends Place {

	public int roomCount;

}
