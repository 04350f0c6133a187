package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import io.github.jpadatasets.testsupport.S3Server;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * A process that begins a snapshot of each format in a folder and in a bucket, stalls in
 * their last artifact, and waits to be killed.
 */
final class StalledCreate extends NoteHandler {

	static final String READY = "stalled";

	private final Semaphore stalled = new Semaphore(0);

	private volatile int size;

	@Override
	public Map<String, Object> write(OutputStream out) throws IOException {
		out.write(new byte[this.size]);
		this.stalled.release();
		new Semaphore(0).acquireUninterruptibly();
		return Map.of();
	}

	public static void main(String[] args) throws Exception {
		StalledCreate handler = new StalledCreate();
		Path temp = Path.of(args[0]).resolveSibling("other-process");
		for (String location : List.of(args[0], args[1])) {
			SnapshotService service = new Site(temp).context((context) -> {
				context.registerBean(ArtifactHandler.class, () -> handler);
				context.registerBean(S3Client.class, () -> S3Server.clientOf(URI.create(args[2])));
			}, "location=" + location).getBean(SnapshotService.class);
			for (SnapshotFormat format : SnapshotFormat.values()) {
				handler.size = (format == SnapshotFormat.ARCHIVE) ? 9 << 20 : 100;
				Thread create = new Thread(
						() -> service.create(SnapshotOptions.defaults().name(format.name()).format(format)));
				create.setDaemon(true);
				create.start();
				if (!handler.stalled.tryAcquire(2, TimeUnit.MINUTES)) {
					System.exit(1);
				}
			}
		}
		System.out.println(READY);
		System.in.read();
	}

}
