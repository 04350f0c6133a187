package io.github.jpadatasets.testsupport.atlas;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

@Entity
@Table(name = "atlas_survey")
public class Survey {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, length = 100)
	public String label;

	public Boolean isVerified;

	public Integer headCount;

	public Long visitTotal;

	public Double altitude;

	@Column(precision = 22, scale = 4)
	public BigDecimal entryFee;

	@Column(columnDefinition = "text")
	public String fieldNotes;

	public LocalDate surveyedOn;

	public LocalTime opensAt;

	public Instant recordedAt;

	public byte[] rawData;

	@JdbcTypeCode(SqlTypes.JSON)
	public String extraData;

	@Enumerated(EnumType.STRING)
	@Column(length = 20)
	public Terrain terrain;

}
