package io.github.jpadatasets.hosts.web;

import java.util.concurrent.TimeUnit;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceConfiguration;

import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * A web application with Spring Security, and with every kind of work that a command must
 * not start. Each says so when it runs.
 */
@SpringBootApplication
@EnableScheduling
@RestController
public class ShopApplication {

	public static void main(String[] args) {
		SpringApplication.run(ShopApplication.class, args);
	}

	@GetMapping({ "/open", "/closed" })
	String hello() {
		return "hello";
	}

	@Bean
	SecurityFilterChain security(HttpSecurity http) {
		return http
			.authorizeHttpRequests((rules) -> rules.requestMatchers("/open").permitAll().anyRequest().authenticated())
			.httpBasic(Customizer.withDefaults())
			.build();
	}

	@Bean
	DatasetSpec products() {
		System.out.println("[stray print]");
		return DatasetSpec.of(Product.class);
	}

	@Bean
	CommandLineRunner runner() {
		return (args) -> System.out.println("[runner " + String.join(" ", args) + "]");
	}

	/** Drops the products through a factory that Spring never sees. */
	@Bean
	InitializingBean freshSchema(DataSource dataSource) {
		return () -> new PersistenceConfiguration("by-hand").managedClass(Product.class)
			.property("jakarta.persistence.nonJtaDataSource", dataSource)
			.property("hibernate.hbm2ddl.auto", "create")
			.createEntityManagerFactory()
			.close();
	}

	@Scheduled(fixedDelay = 1, timeUnit = TimeUnit.DAYS)
	void job() {
		System.out.println("[job]");
	}

	@Bean
	MessageListener listener() {
		return new MessageListener();
	}

	static class MessageListener implements SmartLifecycle, DisposableBean {

		@Override
		public void start() {
			System.out.println("[listener]");
		}

		@Override
		public void stop() {
		}

		@Override
		public boolean isRunning() {
			return false;
		}

		@Override
		public void destroy() {
			System.out.println("[destroyed]");
		}

	}

	@Entity(name = "Product")
	@DatasetModel("shop.product")
	static class Product {

		@Id
		Long id;

		String name;

	}

}
