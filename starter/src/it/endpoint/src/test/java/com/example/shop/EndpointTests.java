package com.example.shop;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.zaxxer.hikari.HikariDataSource;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.LoadOptions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/**
 * Fetches dumps over the loopback address.
 */
@ExtendWith(OutputCaptureExtension.class)
class EndpointTests {

	private static final String READ_ONLY = "--management.endpoint.datasets.access=read-only";

	private static final Duration PATIENCE = Duration.ofMinutes(2);

	private static final HttpClient CLIENT = HttpClient.newBuilder()
		.version(HttpClient.Version.HTTP_1_1)
		.proxy(HttpClient.Builder.NO_PROXY)
		.build();

	@Test
	void exposingAllEndpointsDoesNotTurnItOn() throws Exception {
		try (Shop shop = Shop.start("--datasets.endpoint.unmasked=true")) {
			assertThat(shop.get("ops", "").statusCode()).isEqualTo(404);
			assertThat(shop.get("ops", "/customer:17").statusCode()).isEqualTo(404);
		}
	}

	@Test
	void realValuesAreServedOnlyOnRequestAndNeverInErrors() throws Exception {
		try (Shop shop = Shop.start(READ_ONLY, "--datasets.endpoint.unmasked=true")) {
			assertThat(shop.get("ops", "/by-email:ann@home.example").body()).contains("\"pk\": 17", "ann@home.example")
				.doesNotContain("masked");
			assertError(shop.get("ops", "/faulty"), 500);
			assertError(shop.get("clerk", "/customer:17"), 403);
		}
	}

	private static void assertError(HttpResponse<String> response, int status) {
		assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
		assertThat(response.body()).startsWith("{\"error\":").doesNotContain("ann@");
	}

	@Nested
	class Mvc extends Suite {

		Mvc() {
			super("servlet");
		}

	}

	@Nested
	class WebFlux extends Suite {

		WebFlux() {
			super("reactive");
		}

	}

	@TestInstance(TestInstance.Lifecycle.PER_CLASS)
	abstract static class Suite {

		private final String type;

		private Shop shop;

		Suite(String type) {
			this.type = type;
		}

		@BeforeAll
		void start() {
			this.shop = Shop.start(READ_ONLY, "--spring.main.web-application-type=" + this.type);
		}

		@AfterAll
		void stop() {
			this.shop.close();
		}

		@Test
		void listsTheDeclaredDatasetsThatItServes() throws Exception {
			assertThat(this.shop.get("ops", "").body())
				.contains("{\"name\":\"customer\",\"description\":\"Some customers\",\"arguments\":true}")
				.doesNotContain("unlisted", "shop.customer");
		}

		@Test
		void servesAMaskedDumpThatLoadsOnlyWhole(CapturedOutput log) throws Exception {
			HttpResponse<String> response = this.shop.get("ops", "/customer:17,18?unmasked=true&mask=false");
			assertThat(response.statusCode()).isEqualTo(200);
			assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith("application/json");
			String dump = response.body();
			assertThat(dump).contains("\"masked\": true", "\"pk\": 17", "\"pk\": 18").doesNotContain("home.example");
			assertThat(log).contains("\"ops\" asked for the dataset \"customer\": status 200").doesNotContain("17,18");

			assertThat(load(dump)).isEqualTo(2);
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> load(dump.substring(0, dump.lastIndexOf(']'))));
		}

		private long load(String dump) {
			return this.shop.context()
				.getBean(DatasetService.class)
				.load(List.of(new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8))),
						LoadOptions.defaults().allowMasked().dryRun())
				.get(0)
				.total()
				.updated();
		}

		@Test
		void refusesCallersWithoutTheRole(CapturedOutput log) throws Exception {
			for (String path : List.of("", "/customer:17", "/unknown")) {
				assertError(this.shop.get("clerk", path), 403);
				assertError(this.shop.get(null, path), 403);
			}
			assertThat(log).contains("\"clerk\" asked for the dataset \"customer\": status 403",
					"An anonymous caller asked for the list");
		}

		@Test
		void servesNothingElseAndOnlyReads() throws Exception {
			for (String name : List.of("unknown", "unlisted", "shop", "shop.customer", "shop.customer:17")) {
				assertError(this.shop.get("ops", "/" + name), 404);
			}
			assertThat(CLIENT.send(this.shop.request("ops", "/customer:17").DELETE().build(), BodyHandlers.discarding())
				.statusCode()).isBetween(400, 405);
		}

		@Test
		void badArgumentsAreTheCallersFault() throws Exception {
			for (String name : List.of("customer", "customer:ann@home.example", "customer:17,,18", "notes:1")) {
				assertError(this.shop.get("ops", "/" + name), 400);
			}
		}

		@Test
		void refusesWhatMaskingCannotProtect(CapturedOutput log) throws Exception {
			assertError(this.shop.get("ops", "/notes"), 403);
			HttpResponse<String> right = this.shop.get("ops", "/by-email:ann@home.example");
			assertError(right, 403);
			assertThat(this.shop.get("ops", "/by-email:nobody@home.example").body()).isEqualTo(right.body());
			assertError(this.shop.get("ops", "/faulty"), 500);
			assertThat(log).contains("shop.note.text", "could test guesses").doesNotContain("ann@");
		}

		@Test
		void limitsTheDumpsThatRunAtOnce() throws Exception {
			Semaphore gate = this.shop.context().getBean(Semaphore.class);
			CompletableFuture<HttpResponse<String>> first = CLIENT.sendAsync(this.shop.request("ops", "/slow").build(),
					BodyHandlers.ofString());
			try {
				await().atMost(PATIENCE).until(gate::hasQueuedThreads);
				assertError(this.shop.get("ops", "/customer:17"), 429);
			}
			finally {
				gate.release();
			}
			assertThat(first.get().statusCode()).isEqualTo(200);
			assertThat(this.shop.get("ops", "/customer:17").statusCode()).isEqualTo(200);
		}

		@Test
		void slowClientHoldsNoConnectionAndLeavesNoFile() throws Exception {
			// More than the buffers between the two ends hold.
			this.shop.jdbc()
				.update("insert into customer (id, history) select x, repeat('h', 100000) from system_range(100, 299)");
			String ids = IntStream.range(100, 300).mapToObj(String::valueOf).collect(Collectors.joining(","));
			try (InputStream body = CLIENT
				.send(this.shop.request("ops", "/customer:" + ids).build(), BodyHandlers.ofInputStream())
				.body()) {
				assertThat(body.readNBytes(10)).asString().isEqualTo("{\"version\"");
				assertThat(this.shop.context()
					.getBean(HikariDataSource.class)
					.getHikariPoolMXBean()
					.getActiveConnections()).isZero();
				assertThat(this.shop.get("ops", "/customer:17").statusCode()).isEqualTo(200);
			}
			finally {
				this.shop.jdbc().update("delete from customer where id >= 100");
			}
			await().atMost(PATIENCE)
				.until(() -> openFiles().stream().noneMatch((file) -> file.matches(".*/datasets-\\d+\\.tmp.*")));
		}

		/** Only Linux tells of files that have no name any more. */
		private static List<String> openFiles() throws IOException {
			List<String> files = new ArrayList<>();
			Path descriptors = Path.of("/proc/self/fd");
			try (Stream<Path> links = Files.isDirectory(descriptors) ? Files.list(descriptors) : Stream.empty()) {
				for (Path link : links.toList()) {
					try {
						files.add(Files.readSymbolicLink(link).toString());
					}
					catch (IOException ex) {
						// It has been closed since.
					}
				}
			}
			return files;
		}

	}

	record Shop(ConfigurableApplicationContext context) implements AutoCloseable {

		static Shop start(String... arguments) {
			Shop shop = new Shop(SpringApplication.run(ShopApplication.class, arguments));
			shop.jdbc()
				.update("insert into customer (id, email) values (17, 'ann@home.example'), (18, 'bob@home.example')");
			return shop;
		}

		JdbcTemplate jdbc() {
			return this.context.getBean(JdbcTemplate.class);
		}

		HttpResponse<String> get(String user, String path) throws IOException, InterruptedException {
			return CLIENT.send(request(user, path).build(), BodyHandlers.ofString());
		}

		HttpRequest.Builder request(String user, String path) {
			HttpRequest.Builder request = HttpRequest
				.newBuilder(URI.create("http://127.0.0.1:"
						+ this.context.getEnvironment().getProperty("local.server.port") + "/actuator/datasets" + path))
				.timeout(PATIENCE);
			return (user == null) ? request : request.header("Authorization", "Basic "
					+ Base64.getEncoder().encodeToString((user + ":" + user).getBytes(StandardCharsets.UTF_8)));
		}

		@Override
		public void close() {
			this.context.close();
		}

	}

}
