package io.github.jpadatasets.internal.shell.command;

import java.util.List;

import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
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
		.with(OUTPUT, VERSION);

	private final SignatureService service;

	public SignatureCommand(SignatureService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Arguments arguments = invocation.arguments();
		int version = arguments.value(VERSION).map(Integer::valueOf).orElse(Signature.LATEST_VERSION);
		ProjectSignature signature = this.service.current();
		arguments.value(OUTPUT)
			.filter((name) -> !name.equals(FileNames.STANDARD_STREAM))
			.map(FileNames::toPath)
			.ifPresentOrElse((file) -> this.service.write(signature, file, version),
					() -> this.service.write(signature, invocation.console().data(), version));
		return ExitCode.DONE;
	}

}
