package io.github.jpadatasets.internal.endpoint;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.security.Principal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.internal.spill.TemporaryFile;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.util.MimeTypeUtils;

/**
 * Lists and serves declared datasets. A dump is complete, and its transaction over,
 * before the first byte is sent: a slow client holds no lock, and a failure has a status.
 */
@WebEndpoint(id = "datasets", defaultAccess = Access.NONE)
public class DatasetsEndpoint {

	private static final Log LOGGER = LogFactory.getLog(DatasetsEndpoint.class);

	private static final String JSON = "application/json";

	private static final int FORBIDDEN = 403;

	private final DatasetService service;

	private final DatasetRegistry registry;

	private final EndpointAccess access;

	private final Semaphore running;

	public DatasetsEndpoint(DatasetService service, DatasetRegistry registry, EndpointAccess access) {
		this.service = service;
		this.registry = registry;
		this.access = access;
		this.running = new Semaphore(access.maxConcurrent());
	}

	@ReadOperation(produces = JSON)
	public WebEndpointResponse<Resource> list(SecurityContext caller) {
		return answer(caller, "the list of datasets", () -> json(WebEndpointResponse.STATUS_OK,
				Map.of("datasets", served().map(DatasetsEndpoint::describe).toList())));
	}

	/**
	 * Serves a dump.
	 * @param dataset its name, with any arguments
	 */
	@ReadOperation(produces = JSON)
	public WebEndpointResponse<Resource> dump(SecurityContext caller, @Selector String dataset) {
		// Arguments may be personal, and stay out of the log.
		String name = dataset.split(":", 2)[0];
		return answer(caller, "the dataset " + Json.show(name), () -> {
			if (served().noneMatch((each) -> each.getName().equals(name))) {
				return error(WebEndpointResponse.STATUS_NOT_FOUND,
						"No such dataset is declared and listed in datasets.endpoint.datasets.");
			}
			if (!this.running.tryAcquire()) {
				return error(WebEndpointResponse.STATUS_TOO_MANY_REQUESTS,
						"As many dumps are running as datasets.endpoint.max-concurrent allows. Try again later.");
			}
			try {
				return serve(dataset);
			}
			finally {
				this.running.release();
			}
		});
	}

	private WebEndpointResponse<Resource> answer(SecurityContext caller, String subject,
			Supplier<WebEndpointResponse<Resource>> work) {
		Principal principal = caller.getPrincipal();
		String request = ((principal != null) ? Json.show(principal.getName()) : "An anonymous caller") + " asked for "
				+ subject;
		WebEndpointResponse<Resource> response;
		try {
			response = (principal != null && this.access.roles().stream().anyMatch(caller::isUserInRole)) ? work.get()
					: error(FORBIDDEN, "The caller has none of the roles in datasets.endpoint.roles.");
		}
		catch (RuntimeException ex) {
			LOGGER.error(request + ", which failed", ex);
			response = error(WebEndpointResponse.STATUS_INTERNAL_SERVER_ERROR,
					"The request failed. The application's log says why.");
		}
		LOGGER.info(request + ": status " + response.getStatus());
		return response;
	}

	private Stream<Dataset> served() {
		return this.registry.getDatasets()
			.stream()
			.filter((dataset) -> this.access.datasets().contains(dataset.getName()));
	}

	private static Map<String, Object> describe(Dataset dataset) {
		Map<String, Object> description = new LinkedHashMap<>();
		description.put("name", dataset.getName());
		description.put("description", dataset.getDescription());
		description.put("arguments", dataset.takesArguments());
		return description;
	}

	private WebEndpointResponse<Resource> serve(String dataset) {
		TemporaryFile file = new TemporaryFile("the dump");
		boolean complete = false;
		try {
			DumpReport report = this.service.dump(dataset, file.output(),
					this.access.unmasked() ? DumpOptions.defaults() : DumpOptions.defaults().maskStrictly());
			// Only a masked dump's warnings are free of arguments.
			if (report.masked()) {
				report.warnings().forEach((warning) -> LOGGER.warn(Texts.printable(warning)));
			}
			complete = true;
			return send(WebEndpointResponse.STATUS_OK, new FilterInputStream(file.input()) {

				@Override
				public void close() {
					file.close();
				}

			});
		}
		catch (DatasetException ex) {
			return refusal(ex, dataset);
		}
		finally {
			if (!complete) {
				file.close();
			}
		}
	}

	/** Most messages may quote a value, and so are not passed on. */
	private WebEndpointResponse<Resource> refusal(DatasetException failure, String dataset) {
		if (failure instanceof DatasetUsageException
				|| (failure.getReason() == Reason.BAD_REQUEST && dataset.contains(":"))) {
			LOGGER.debug("The arguments were refused", failure);
			return error(WebEndpointResponse.STATUS_BAD_REQUEST,
					"The arguments do not fit the dataset. Write NAME or NAME:VALUE[,VALUE...].");
		}
		if (failure.getReason() == Reason.GUARD && !this.access.unmasked()) {
			LOGGER.warn(Texts.printableLines(String.valueOf(failure.getMessage())));
			return error(FORBIDDEN,
					"The dataset cannot be served masked: a field has no rule, or its arguments reach a masked one. The application's log names the field.");
		}
		throw failure;
	}

	private static WebEndpointResponse<Resource> error(int status, String message) {
		return json(status, Map.of("error", message));
	}

	private static WebEndpointResponse<Resource> json(int status, Object body) {
		return send(status, new ByteArrayInputStream((Json.write(body) + "\n").getBytes(StandardCharsets.UTF_8)));
	}

	/**
	 * Spring serves no ranges of such a resource, which would be parts of different
	 * dumps.
	 */
	private static WebEndpointResponse<Resource> send(int status, InputStream body) {
		return new WebEndpointResponse<>(new InputStreamResource(body), status, MimeTypeUtils.APPLICATION_JSON);
	}

}
