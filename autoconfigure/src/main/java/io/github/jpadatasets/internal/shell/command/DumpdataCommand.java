package io.github.jpadatasets.internal.shell.command;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.internal.print.ReportJson;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.DumpPrinter;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Texts;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Writes a dump to standard output or a file.
 */
public final class DumpdataCommand extends DatasetCommand {

	private static final Option ALL = Option.flag("all", "Dump every model");

	static final Option EXCLUDE = Option.text("exclude", "LABEL|APP", "Leave out this model or app").repeated();

	private static final Option SPECS = Option.file("specs", "Dump what a JSON array of specs selects");

	private static final Option FILTER = Option
		.text("filter", "KEY=VALUE", "Dump only the matching rows of the apps and models named")
		.repeated();

	private static final Option LIMIT = Option.count("limit",
			"Dump only the rows with the N highest ids of each model named");

	private static final Option OUTPUT = Option
		.file("output", "Replace this file once the dump is complete; .gz compresses")
		.withShortName('o');

	private static final Option AS = Option.choice("as", List.of("json", "yaml"), "The format of the dump");

	private static final Option DELETE_MISSING = Option.flag("delete-missing",
			"Make a load delete other rows of the apps and models dumped");

	private static final Option SIGNATURE = Option.flag("signature",
			"Describe the dumped models, so that a load can judge drift");

	private static final Option FOLLOW = Option.flag("follow", "Add every row that the dumped rows need");

	private static final Option INCLUDE = Option
		.text("include", "LABEL.FIELD", "Follow, and also walk down this inverse association")
		.repeated();

	static final Option OWNED = Option.flag("owned", "Add every row that belongs to the selected ones");

	static final Option OWNED_VIA = Option
		.text("owned-via", "LABEL.FIELD", "Add owned rows, also through this optional association")
		.repeated();

	private static final Option SAVE_AS_NEW = Option.flag("save-as-new",
			"Make a load copy the selected and owned rows under new ids");

	private static final Option SET = Option.text("set", "LABEL.FIELD=VALUE", "Give a field this value in the dump")
		.repeated();

	private static final Option STOP_AT = Option
		.text("stop-at", "LABEL", "Take no followed or owned rows of this model; LABEL.FIELD cuts a path of --owned")
		.repeated();

	private static final Option MATCH_BY = Option
		.text("match-by", "LABEL.FIELD", "Make a load match the model's rows by this field, not by id")
		.repeated();

	private static final Option MATCH_NATURAL = Option.flag("match-natural",
			"Make a load match rows by their declared natural keys");

	private static final Option KEEP_FOLLOWED = Option.flag("keep-followed",
			"Make a load insert missing followed rows, and leave stored ones alone");

	private static final Option MASK = Option.flag("mask", "Apply the application's masking rules");

	static final Option MASK_SUGGESTED = Option.flag("mask-suggested",
			"Mask, and use the suggested rule wherever none is declared");

	static final Syntax SYNTAX = Syntax.of("dumpdata", "Write datasets, apps or models as one dump")
		.operands("NAME[:ARGS]... | --all | --specs FILE", 0)
		.with(ALL, SPECS, EXCLUDE, FILTER, LIMIT, OUTPUT, AS, DELETE_MISSING, SIGNATURE, FOLLOW, INCLUDE, OWNED,
				OWNED_VIA, SAVE_AS_NEW, SET, STOP_AT, MATCH_BY, MATCH_NATURAL, KEEP_FOLLOWED, MASK, MASK_SUGGESTED,
				Invocation.UNIT, Invocation.VERBOSITY, Invocation.FORMAT)
		.printsDataUnless(OUTPUT);

	private final DatasetService service;

	private final DatasetRegistry registry;

	public DumpdataCommand(DatasetService service, DatasetRegistry registry) {
		super(SYNTAX);
		this.service = service;
		this.registry = registry;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Arguments arguments = invocation.arguments();
		Console console = invocation.console();
		List<DatasetSpec> specs = selectSpecs(arguments, console);
		Path file = arguments.value(OUTPUT)
			.filter((name) -> !name.equals(FileNames.STANDARD_STREAM))
			.map(FileNames::toPath)
			.orElse(null);
		boolean scrollsOnScreen = file == null && console.terminals().isTerminal(SystemStream.Output);
		DumpReport report = invocation.watch(!scrollsOnScreen, (progress, cancelled) -> {
			DumpOptions options = toOptions(arguments).progressListener(progress).cancelWhen(cancelled);
			if (specs == null) {
				return (file != null) ? this.service.dumpDatasets(arguments.operands(), file, options)
						: this.service.dumpDatasets(arguments.operands(), console.data(), options);
			}
			return (file != null) ? this.service.dump(specs, file, options)
					: this.service.dump(specs, console.data(), options);
		});
		print(report, file, invocation);
		return ExitCode.DONE;
	}

	private static DumpOptions toOptions(Arguments arguments) {
		DumpOptions options = DumpOptions.defaults()
			.exclude(arguments.values(EXCLUDE).toArray(String[]::new))
			.include(arguments.values(INCLUDE).toArray(String[]::new))
			.stopAt(arguments.values(STOP_AT).toArray(String[]::new))
			.matchBy(arguments.values(MATCH_BY).toArray(String[]::new));
		options = options.ownedVia(arguments.values(OWNED_VIA).toArray(String[]::new));
		for (Map.Entry<String, String> value : LoadFlags.pairs(arguments, SET).entrySet()) {
			options = options.set(value.getKey(), value.getValue());
		}
		if (arguments.value(AS).filter("yaml"::equals).isPresent()) {
			options = options.asYaml();
		}
		if (arguments.has(OWNED)) {
			options = options.owned();
		}
		if (arguments.has(SAVE_AS_NEW)) {
			options = options.saveAsNew();
		}
		if (arguments.has(FOLLOW)) {
			options = options.follow();
		}
		if (arguments.has(MATCH_NATURAL)) {
			options = options.matchNatural();
		}
		if (arguments.has(KEEP_FOLLOWED)) {
			options = options.keepFollowed();
		}
		if (arguments.has(MASK_SUGGESTED)) {
			options = options.maskSuggested();
		}
		if (arguments.has(MASK)) {
			options = options.mask();
		}
		if (arguments.has(SIGNATURE)) {
			options = options.signature();
		}
		if (arguments.has(DELETE_MISSING)) {
			options = options.deleteMissing();
		}
		options = narrowed(options, arguments);
		return arguments.value(Invocation.UNIT).map(options::unit).orElse(options);
	}

	private static DumpOptions narrowed(DumpOptions all, Arguments arguments) {
		DumpOptions options = all;
		for (Map.Entry<String, String> entry : LoadFlags.pairs(arguments, FILTER).entrySet()) {
			options = options.filter(entry.getKey(), entry.getValue());
		}
		if (arguments.count(LIMIT).filter((rows) -> rows < 1).isPresent()) {
			throw new DatasetUsageException("--limit takes a number of at least 1.");
		}
		return arguments.count(LIMIT).map(options::limit).orElse(options);
	}

	/** Returns the specs to dump, or {@code null} where datasets are named. */
	private @Nullable List<DatasetSpec> selectSpecs(Arguments arguments, Console console) {
		long ways = Stream.of(!arguments.operands().isEmpty(), arguments.has(ALL), arguments.has(SPECS))
			.filter(Boolean::booleanValue)
			.count();
		if (ways != 1) {
			List<String> known = this.registry.getDatasets().stream().map(Dataset::getName).toList();
			throw new DatasetUsageException(((ways > 1) ? "Give names, --all or --specs, but only one of them."
					: "Say what to dump." + (known.isEmpty() ? "" : " Datasets: " + Texts.list(known) + ".")) + "\n"
					+ SYNTAX.usage());
		}
		return arguments.has(ALL) ? List.of(DatasetSpec.ofAll())
				: arguments.value(SPECS).map((name) -> readSpecs(name, console)).orElse(null);
	}

	private static List<DatasetSpec> readSpecs(String name, Console console) {
		Resource resource = FileNames.toResource(name, console);
		try {
			return DatasetSpec.fromJson(decode(resource.getContentAsByteArray()));
		}
		catch (CharacterCodingException ex) {
			throw FileNames.unreadable(name, "it is not text in UTF-8");
		}
		catch (IOException ex) {
			throw FileNames.unreadable(name, ex.getMessage());
		}
		catch (DatasetException ex) {
			throw new DatasetException(ex.getReason(), name + ": " + ex.getMessage(), ex.getProblems(), ex);
		}
	}

	/** Reads UTF-8, or what a byte order mark announces, as Windows tools write one. */
	private static String decode(byte[] bytes) throws CharacterCodingException {
		boolean utf16 = bytes.length > 0 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
		Charset charset = utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
		return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replaceFirst("^\\x{FEFF}", "");
	}

	private static void print(DumpReport report, @Nullable Path file, Invocation invocation) {
		invocation.console().warn(report.warnings());
		// Without a file, standard output is the dump's alone
		Console console = (file != null) ? invocation.console() : invocation.console().printingToStandardError();
		String target = (file != null) ? file.toString() : "standard output";
		if (invocation.wantsJson()) {
			console.printJson(ReportJson.dump(report, target));
		}
		else if (invocation.verbosity() > ((file != null) ? 0 : 1)) {
			DumpPrinter.printText(console, report, target);
		}
		console.flush();
	}

	@Override
	protected List<String> completeValue(Option option, String beginning) {
		if (option.equals(EXCLUDE)) {
			return this.registry.getLabels();
		}
		return option.equals(Invocation.UNIT) ? List.copyOf(this.registry.getUnits().keySet())
				: super.completeValue(option, beginning);
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return completeDataset(this.registry, beginning);
	}

	static List<String> completeDataset(DatasetRegistry registry, String beginning) {
		List<String> datasets = registry.getDatasets()
			.stream()
			.map((dataset) -> dataset.getName() + (dataset.takesArguments() ? ":" : ""))
			.filter((name) -> name.startsWith(beginning))
			.toList();
		// Labels are many, and would bury the datasets or stop one from completing
		return datasets.isEmpty() ? registry.getLabels() : datasets;
	}

}
