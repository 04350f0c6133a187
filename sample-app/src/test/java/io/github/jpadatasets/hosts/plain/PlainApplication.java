package io.github.jpadatasets.hosts.plain;

import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/**
 * An application without JPA, which has a use of its own for its arguments.
 */
@SpringBootApplication
public class PlainApplication {

	public static void main(String[] args) {
		SpringApplication.run(PlainApplication.class, args);
	}

	@Bean
	CommandLineRunner runner() {
		return (args) -> System.out.println("[runner " + String.join(" ", args) + "]");
	}

}
