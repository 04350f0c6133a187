package io.github.jpadatasets.internal.shell.command;

import java.util.Collections;
import java.util.List;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.SignatureTree;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.signature.ProjectDiff;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;

/**
 * Compares two signatures, or one with the application.
 */
public final class SignatureDiffCommand extends DatasetCommand {

	static final Syntax SYNTAX = Syntax
		.of("signature diff", "Compare signature files or signed dumps; without NEW, with the application")
		.operands("OLD [NEW]", 1, 2)
		.with(Invocation.UNIT, Invocation.FORMAT);

	private final SignatureService service;

	public SignatureDiffCommand(SignatureService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Console console = invocation.console();
		List<String> names = invocation.arguments().operands();
		if (Collections.frequency(names, FileNames.STANDARD_STREAM) > 1) {
			throw new DatasetUsageException("Standard input (-) can be only one of the two files.");
		}
		ProjectSignature older = this.service.read(FileNames.toResource(names.get(0), console));
		ProjectSignature newer = (names.size() > 1) ? this.service.read(FileNames.toResource(names.get(1), console))
				: invocation.arguments()
					.value(Invocation.UNIT)
					.or(() -> this.service.findUnit(older))
					.map(this.service::forUnit)
					.orElse(this.service)
					.current();
		ProjectDiff diff = newer.diff(older);
		if (invocation.wantsJson()) {
			console.printJson(diff.serialize());
		}
		else if (diff.isEmpty()) {
			console.print("No differences.");
		}
		else {
			new SignatureTree(console).print(older, newer);
		}
		return diff.isEmpty() ? ExitCode.DONE : ExitCode.DIFFERENCES_FOUND;
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return FileNames.complete(beginning);
	}

}
