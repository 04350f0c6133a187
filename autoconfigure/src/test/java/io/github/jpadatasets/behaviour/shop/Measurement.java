package io.github.jpadatasets.behaviour.shop;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;

@Entity
public class Measurement {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	public Float ratio;

	public Duration lasted;

	public LocalDateTime notedAt;

	@Enumerated(EnumType.ORDINAL)
	public DayOfWeek weekday;

}
