package io.github.jpadatasets.testsupport;

import java.net.URI;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import org.gaul.s3proxy.S3Proxy;
import org.gaul.s3proxy.auth.AuthenticationType;
import org.gaul.s3proxy.nio2blob.TransientNio2BlobStore;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.urlconnection.ProxyConfiguration;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * S3Proxy on loopback, started once for the JVM. Every client gets dummy credentials and
 * a fixed region, so that the SDK looks nothing up.
 */
public final class S3Server {

	private static final String DUMMY = "dummy";

	private static final AtomicInteger BUCKETS = new AtomicInteger();

	private static URI endpoint;

	private static S3Client shared;

	public static synchronized URI endpoint() {
		if (endpoint == null) {
			S3Proxy proxy = S3Proxy.builder()
				.blobStore(new TransientNio2BlobStore())
				.endpoint(URI.create("http://127.0.0.1:0"))
				.awsAuthentication(AuthenticationType.AWS_V2_OR_V4, DUMMY, DUMMY)
				.build();
			try {
				proxy.start();
			}
			catch (Exception ex) {
				throw new IllegalStateException(ex);
			}
			endpoint = URI.create("http://127.0.0.1:" + proxy.getPort());
		}
		return endpoint;
	}

	public static synchronized S3Client client() {
		if (shared == null) {
			shared = clientOf(endpoint());
		}
		return shared;
	}

	public static S3Client clientOf(URI server, ExecutionInterceptor... interceptors) {
		ignoreAwsFiles();
		return S3Client.builder()
			.endpointOverride(server)
			.forcePathStyle(true)
			.region(Region.US_EAST_1)
			.credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(DUMMY, DUMMY)))
			.httpClientBuilder(UrlConnectionHttpClient.builder()
				.proxyConfiguration(ProxyConfiguration.builder()
					.useSystemPropertyValues(false)
					.useEnvironmentVariablesValues(false)
					.build()))
			.overrideConfiguration((configuration) -> configuration.executionInterceptors(List.of(interceptors)))
			.build();
	}

	/** The properties with which the library builds such a client itself. */
	public static List<String> properties() {
		ignoreAwsFiles();
		return Stream
			.of("endpoint=" + endpoint(), "region=us-east-1", "path-style=true", "access-key=" + DUMMY,
					"secret-key=" + DUMMY)
			.map("datasets.snapshots.s3."::concat)
			.toList();
	}

	private static void ignoreAwsFiles() {
		System.setProperty("aws.configFile", "target/no-aws-config");
		System.setProperty("aws.sharedCredentialsFile", "target/no-aws-credentials");
		System.setProperty("aws.disableEc2Metadata", "true");
	}

	public static String createBucket() {
		String bucket = "bucket-" + BUCKETS.incrementAndGet();
		client().createBucket((request) -> request.bucket(bucket));
		return bucket;
	}

}
