package io.github.jpadatasets.internal.shell.command;

import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.Signature;
import io.github.jpadatasets.signature.SignatureService;

/**
 * Writes the application's signature to standard output or a file.
 */
public final class SignatureCommand extends DatasetCommand {

	private static final Option OUTPUT = Option.file("output", "Replace this file; .gz compresses").withShortName('o');

	private static final Option VERSION = Option.choice("signature-version", List.of("1", "2"),
			"The version of the format; 2 unless given");

	static final Syntax SYNTAX = Syntax.of("signature", "Describe the application's models and tables")
		.with(OUTPUT, VERSION, Invocation.UNIT);

	private final SignatureService service;

	private final DatasetRegistry registry;

	public SignatureCommand(SignatureService service, DatasetRegistry registry) {
		super(SYNTAX);
		this.registry = registry;
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Arguments arguments = invocation.arguments();
		int version = arguments.value(VERSION).map(Integer::valueOf).orElse(Signature.LATEST_VERSION);
		ProjectSignature signature = arguments.value(Invocation.UNIT)
			.map(this.service::forUnit)
			.orElse(this.service)
			.current();
		Set<String> units = this.registry.getUnits().keySet();
		if (units.size() > 1 && !arguments.has(Invocation.UNIT)) {
			invocation.console()
				.warn(List.of("This describes only the primary persistence unit. --unit NAME chooses: "
						+ Texts.list(units) + "."));
		}
		arguments.value(OUTPUT)
			.filter((name) -> !name.equals(FileNames.STANDARD_STREAM))
			.map(FileNames::toPath)
			.ifPresentOrElse((file) -> this.service.write(signature, file, version),
					() -> this.service.write(signature, invocation.console().data(), version));
		return ExitCode.DONE;
	}

	@Override
	protected List<String> completeValue(Option option, String beginning) {
		return option.equals(Invocation.UNIT) ? List.copyOf(this.registry.getUnits().keySet())
				: super.completeValue(option, beginning);
	}

}
