package io.github.jpadatasets.autoconfigure;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The properties of snapshots.
 */
@ConfigurationProperties("datasets.snapshots")
public class SnapshotProperties {

	/**
	 * Where snapshots are kept: a folder, or s3://bucket/prefix.
	 */
	private String location = "snapshots";

	/**
	 * Folders that each snapshot holds beside the database. A restore replaces them
	 * whole.
	 */
	private List<String> directories = new ArrayList<>();

	/**
	 * Public age keys. With any, every artifact is encrypted for all of them.
	 */
	private List<String> recipients = new ArrayList<>();

	/**
	 * File with the private age keys that decrypt snapshots.
	 */
	private @Nullable String identityFile;

	private final S3 s3 = new S3();

	public String getLocation() {
		return this.location;
	}

	public void setLocation(String location) {
		this.location = location;
	}

	public List<String> getDirectories() {
		return this.directories;
	}

	public void setDirectories(List<String> directories) {
		this.directories = directories;
	}

	public List<String> getRecipients() {
		return this.recipients;
	}

	public void setRecipients(List<String> recipients) {
		this.recipients = recipients;
	}

	public @Nullable String getIdentityFile() {
		return this.identityFile;
	}

	public void setIdentityFile(@Nullable String identityFile) {
		this.identityFile = identityFile;
	}

	public S3 getS3() {
		return this.s3;
	}

	/**
	 * How to reach S3, where the application has no client bean of its own.
	 */
	public static class S3 {

		/**
		 * Address of an S3-compatible service. Amazon's by default.
		 */
		private @Nullable URI endpoint;

		/**
		 * Region of the bucket. Found by the AWS SDK by default.
		 */
		private @Nullable String region;

		/**
		 * Whether the bucket is named in the path instead of the host name.
		 */
		private boolean pathStyle;

		/**
		 * Access key. Credentials are found by the AWS SDK by default.
		 */
		private @Nullable String accessKey;

		/**
		 * Secret that goes with the access key.
		 */
		private @Nullable String secretKey;

		/**
		 * Size of every part of an upload but the last. By default, parts start at 8MB
		 * and grow.
		 */
		private @Nullable DataSize partSize;

		/**
		 * Whether uploads end with a checksum, which some services do not understand.
		 */
		private boolean trailingChecksums = true;

		public @Nullable DataSize getPartSize() {
			return this.partSize;
		}

		public void setPartSize(@Nullable DataSize partSize) {
			this.partSize = partSize;
		}

		public boolean isTrailingChecksums() {
			return this.trailingChecksums;
		}

		public void setTrailingChecksums(boolean trailingChecksums) {
			this.trailingChecksums = trailingChecksums;
		}

		public @Nullable URI getEndpoint() {
			return this.endpoint;
		}

		public void setEndpoint(@Nullable URI endpoint) {
			this.endpoint = endpoint;
		}

		public @Nullable String getRegion() {
			return this.region;
		}

		public void setRegion(@Nullable String region) {
			this.region = region;
		}

		public boolean isPathStyle() {
			return this.pathStyle;
		}

		public void setPathStyle(boolean pathStyle) {
			this.pathStyle = pathStyle;
		}

		public @Nullable String getAccessKey() {
			return this.accessKey;
		}

		public void setAccessKey(@Nullable String accessKey) {
			this.accessKey = accessKey;
		}

		public @Nullable String getSecretKey() {
			return this.secretKey;
		}

		public void setSecretKey(@Nullable String secretKey) {
			this.secretKey = secretKey;
		}

	}

}
