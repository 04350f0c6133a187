package io.github.jpadatasets.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.Resource;

/**
 * Files that load as one dump, such as fixtures that share names. It has all their specs,
 * and their objects in order.
 */
public final class JoinedDump extends AbstractResource {

	private final List<Part> parts;

	private final boolean seed;

	/**
	 * Joins files.
	 * @param seed whether they are loaded at every start, so that a second load must
	 * change nothing
	 */
	public JoinedDump(List<Part> parts, boolean seed) {
		this.parts = List.copyOf(parts);
		this.seed = seed;
	}

	public static boolean isSeed(Resource dump) {
		return dump instanceof JoinedDump joined && joined.seed;
	}

	public static List<Resource> filesOf(Resource dump) {
		return (dump instanceof JoinedDump joined) ? joined.parts.stream().map(Part::file).toList() : List.of(dump);
	}

	/**
	 * Reads any dump.
	 * @param reading reads one file
	 */
	public static void read(Resource dump, DumpHandler handler, BiConsumer<Resource, DumpHandler> reading) {
		if (dump instanceof JoinedDump joined && joined.parts.size() > 1) {
			joined.readParts(handler, reading);
		}
		else {
			reading.accept(filesOf(dump).get(0), handler);
		}
	}

	private void readParts(DumpHandler handler, BiConsumer<Resource, DumpHandler> reading) {
		List<PartHandler> handlers = this.parts.stream().map((part) -> new PartHandler(part, handler)).toList();
		for (PartHandler each : handlers) {
			try {
				reading.accept(each.part.file(), each);
			}
			catch (DatasetUsageException ex) {
				throw ex;
			}
			catch (DatasetException ex) {
				String message = String.valueOf(ex.getMessage());
				throw (message.startsWith(each.part.name()) || ex.getReason() == Reason.DRIFT) ? ex
						: new DatasetException(ex.getReason(),
								each.part.name() + (message.startsWith("line ") ? ", " : ": ") + message,
								ex.getProblems(), ex);
			}
		}
		if (handlers.stream().map((each) -> each.dateTimes).distinct().count() > 1) {
			throw new DatasetException(Reason.BAD_FILE,
					"These files load as one dump, and differ in \"datetimes\". Give them all the same.");
		}
		if (handlers.stream().anyMatch((each) -> each.specs != null)) {
			handler.specs(DumpSpecs.of(handlers.stream().flatMap((each) -> each.specs().stream()).distinct().toList()));
		}
	}

	@Override
	public String getDescription() {
		return this.parts.stream().map(Part::name).collect(Collectors.joining(" + "));
	}

	@Override
	public boolean exists() {
		return this.parts.stream().allMatch((part) -> part.file().exists());
	}

	@Override
	public InputStream getInputStream() throws IOException {
		if (this.parts.size() > 1) {
			throw new IOException(getDescription() + " is several files, which only a load reads as one");
		}
		return this.parts.get(0).file().getInputStream();
	}

	/**
	 * One of the files.
	 *
	 * @param name what messages call it
	 * @param file the file
	 * @param keeps tells the objects that no other file replaces
	 */
	public record Part(String name, Resource file, Predicate<DumpObject> keeps) {

		public Part(String name, Resource file) {
			this(name, file, (object) -> true);
		}

	}

	private static final class PartHandler implements DumpHandler {

		private final Part part;

		private final DumpHandler target;

		private final Set<String> needingSpecs = new LinkedHashSet<>();

		private @Nullable DumpSpecs specs;

		private Optional<Object> dateTimes = Optional.empty();

		PartHandler(Part part, DumpHandler target) {
			this.part = part;
			this.target = target;
		}

		/** A bare array of objects gets the specs that it would not need alone. */
		List<?> specs() {
			return (this.specs != null) ? this.specs.plain()
					: this.needingSpecs.stream().map((label) -> Map.of("model", label)).toList();
		}

		@Override
		public void specs(DumpSpecs read) {
			this.specs = read;
		}

		@Override
		public void object(DumpObject object) {
			Origin origin = Objects.requireNonNullElse(object.origin(), Origin.UNKNOWN);
			if (!origin.standalone()) {
				this.needingSpecs.add(object.model());
			}
			if (this.part.keeps().test(object)) {
				this.target.object(new DumpObject(object.model(), object.key(), object.exact(), object.fields(),
						origin.inFile(this.part.name())));
			}
		}

		@Override
		public boolean accepts(String key) {
			return this.target.accepts(key);
		}

		@Override
		public void extra(String key, @Nullable Object value) {
			if (DumpFlags.DATETIMES.equals(key)) {
				this.dateTimes = Optional.ofNullable(value);
			}
			this.target.extra(key, value);
		}

	}

}
