package com.example.shop;

import java.util.List;
import java.util.concurrent.Semaphore;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetSpec;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;

/**
 * Authenticates whoever offers a password, and lets everybody through.
 */
@SpringBootApplication(proxyBeanMethods = false)
class ShopApplication {

	private static final DatasetSpec CUSTOMERS = DatasetSpec.of(Customer.class);

	@Bean
	Dataset customer() {
		return Dataset.named("customer")
			.description("Some customers")
			.specs(CUSTOMERS.filter("pk__in", DatasetSpec.ARGUMENTS));
	}

	@Bean
	Dataset byEmail() {
		return Dataset.named("by-email").specs(CUSTOMERS.filter("email", DatasetSpec.ARGUMENTS));
	}

	@Bean
	Dataset notes() {
		return Dataset.named("notes").specs(DatasetSpec.of(Note.class));
	}

	@Bean
	Dataset unlisted() {
		return Dataset.named("unlisted").specs(CUSTOMERS);
	}

	@Bean
	Semaphore gate() {
		return new Semaphore(0);
	}

	@Bean
	Dataset slow(Semaphore gate) {
		return Dataset.named("slow").specs(CUSTOMERS.filter("pk", 17)).mapper(Customer.class, (customer) -> {
			gate.acquireUninterruptibly();
			return customer;
		});
	}

	@Bean
	Dataset faulty() {
		return Dataset.named("faulty").specs(CUSTOMERS).mapper(Customer.class, (customer) -> {
			throw new IllegalStateException("Cannot map " + customer.fields());
		});
	}

	private static List<UserDetails> users() {
		return List.of(User.withUsername("ops").password("{noop}ops").roles("OPS").build(),
				User.withUsername("clerk").password("{noop}clerk").roles("CLERK").build());
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
	static class Servlet {

		@Bean
		SecurityFilterChain security(HttpSecurity http) throws Exception {
			return http.httpBasic(Customizer.withDefaults()).build();
		}

		@Bean
		InMemoryUserDetailsManager userDetails() {
			return new InMemoryUserDetailsManager(users());
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	static class Reactive {

		@Bean
		SecurityWebFilterChain security(ServerHttpSecurity http) {
			return http.httpBasic(Customizer.withDefaults()).build();
		}

		@Bean
		MapReactiveUserDetailsService userDetails() {
			return new MapReactiveUserDetailsService(users());
		}

	}

}
