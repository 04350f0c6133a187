package io.github.jpadatasets.internal.masking.values;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * Makes up IP addresses that belong to nobody: in the private network 10.0.0.0/8, or in
 * 2001:db8::/32, which is set aside for examples.
 */
final class IpAddresses {

	/** The longest address of version 4. */
	static final int LEAST_WIDTH = 15;

	private static final Pattern VERSION_4 = Pattern
		.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)\\.){3}(25[0-5]|2[0-4]\\d|1?\\d?\\d)");

	private static final String PREFIX = "2001:db8:";

	private static final int FREE_GROUPS = 6;

	private final Secret secret;

	private final int width;

	private final @Nullable Permutation all;

	/**
	 * Creates the mask.
	 * @param distinct whether results must differ, for which the private network is too
	 * small
	 */
	IpAddresses(Secret secret, int width, boolean distinct) {
		this.secret = secret;
		this.width = Math.max(LEAST_WIDTH, width);
		this.all = distinct ? new Permutation(secret, "ip", BigInteger.ONE.shiftLeft(Integer.SIZE)) : null;
	}

	String mask(String text) {
		// PostgreSQL may spell one host with its prefix length.
		String address = text.replaceFirst("^([\\d.]+)/32$|^(.*:.*)/128$", "$1$2");
		if (this.all != null && VERSION_4.matcher(address).matches()) {
			long number = Stream.of(address.split("\\."))
				.mapToLong(Long::parseLong)
				.reduce(0, (high, low) -> high << Byte.SIZE | low);
			return version4(this.all.apply(BigInteger.valueOf(number)).intValue());
		}
		byte[] seed = this.secret.digest("IP_ADDRESS", address);
		for (int attempt = 0;; attempt++) {
			ByteBuffer noise = ByteBuffer.wrap(this.secret.digest(seed, attempt, new byte[0]));
			String fake = address.contains(":") ? version6(noise) : version4(10 << 24 | noise.getInt() >>> Byte.SIZE);
			if (!fake.equalsIgnoreCase(address)) {
				return fake;
			}
		}
	}

	/** Both conversions take an address, never a name, and so look nothing up. */
	byte[] mask(byte[] address) {
		try {
			return InetAddress.getByName(mask(InetAddress.getByAddress(address).getHostAddress())).getAddress();
		}
		catch (UnknownHostException ex) {
			throw new MaskFailure("the stored bytes are no IP address");
		}
	}

	private static String version4(int address) {
		return IntStream.of(24, 16, 8, 0)
			.mapToObj((shift) -> Integer.toString(address >>> shift & 0xFF))
			.collect(Collectors.joining("."));
	}

	/** Spells the address as databases do, in which "::" never stands for one group. */
	private String version6(ByteBuffer noise) {
		int room = (this.width - PREFIX.length() + 1) / 5;
		boolean full = room >= FREE_GROUPS;
		int groups = full ? FREE_GROUPS : Math.min(FREE_GROUPS - 2, (this.width - PREFIX.length()) / 5);
		return IntStream.range(0, groups)
			.mapToObj((i) -> Integer.toHexString(1 + Math.floorMod(noise.getInt(), 0xFFFF)))
			.collect(Collectors.joining(":", full ? PREFIX : PREFIX + ":", ""));
	}

}
