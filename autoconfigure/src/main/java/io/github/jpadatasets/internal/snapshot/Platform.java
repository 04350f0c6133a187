package io.github.jpadatasets.internal.snapshot;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.springframework.boot.SpringBootVersion;
import org.springframework.util.StringUtils;

/**
 * What a manifest records about the running application.
 */
final class Platform {

	/** The version begins at the last dash that a dotted number follows, if any does. */
	private static final List<Pattern> VERSIONED = List.of(Pattern.compile("(.+?)-(\\d[^/]*-\\d{8}\\.\\d{6}-\\d+)"),
			Pattern.compile("(.+)-(\\d+\\.\\d.*)"), Pattern.compile("(.+?)-(\\d.*)"));

	private static final Pattern JAR = Pattern.compile("([^/!]+)\\.jar(!/(META-INF/MANIFEST\\.MF)?)?$");

	private Platform() {
	}

	static Map<String, String> versions() {
		return Map.of("spring_boot_version", Objects.requireNonNullElse(SpringBootVersion.getVersion(), "unknown"),
				"java_version", System.getProperty("java.version"));
	}

	/** Asks the resolver last, since that can take many seconds. */
	static String hostname() {
		try {
			Path kernel = Path.of("/proc/sys/kernel/hostname");
			if (Files.isReadable(kernel)) {
				return Files.readAllLines(kernel).get(0);
			}
			String windows = System.getenv("COMPUTERNAME");
			return (windows != null) ? windows : InetAddress.getLocalHost().getHostName();
		}
		catch (IOException ex) {
			return "unknown";
		}
	}

	/** Lists the jars that a class loader sees, those nested in a Boot jar too. */
	static List<String> dependencies(ClassLoader classLoader) throws IOException {
		List<URL> places = Collections.list(classLoader.getResources(JarFile.MANIFEST_NAME));
		for (ClassLoader loader = classLoader; loader != null; loader = loader.getParent()) {
			if (loader instanceof URLClassLoader withUrls) {
				places.addAll(List.of(withUrls.getURLs()));
			}
		}
		// The jar that "java -jar" names is the application, under whatever name it has
		String classPath = System.getProperty("java.class.path", "");
		String launched = classPath.contains(File.pathSeparator) ? "" : new File(classPath).getName();
		return places.stream()
			.map((url) -> JAR.matcher(StringUtils.uriDecode(url.toString().replaceAll("%(?!\\p{XDigit}{2})", "%25"),
					StandardCharsets.UTF_8)))
			.filter(Matcher::find)
			.map((jar) -> jar.group(1))
			.filter((name) -> !launched.equals(name + ".jar"))
			.map(Platform::pin)
			.distinct()
			.sorted()
			.toList();
	}

	/** Turns {@code h2-2.5.252} into {@code h2==2.5.252}. */
	static String pin(String jarName) {
		return VERSIONED.stream()
			.map((pattern) -> pattern.matcher(jarName))
			.filter(Matcher::matches)
			.map((name) -> name.group(1) + "==" + name.group(2))
			.findFirst()
			.orElse(jarName);
	}

}
