package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.DatasetService;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * Auto-configuration of the {@link DatasetService} for an application with JPA.
 */
@AutoConfiguration(afterName = "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration")
public final class DatasetsAutoConfiguration {

}
