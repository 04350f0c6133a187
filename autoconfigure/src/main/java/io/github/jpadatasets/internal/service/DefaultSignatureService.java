package io.github.jpadatasets.internal.service;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.signature.LiveSchema;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.signature.SignatureFiles;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.AppSignature;
import io.github.jpadatasets.signature.Drift;
import io.github.jpadatasets.signature.MissingSignatureException;
import io.github.jpadatasets.signature.ModelSignature;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;

import org.springframework.core.io.Resource;

/**
 * The {@link SignatureService} of one persistence unit.
 */
public final class DefaultSignatureService implements SignatureService {

	private static final String WHAT = "signature";

	private final Transactions transactions;

	private final LoadPolicy policy;

	public DefaultSignatureService(Transactions transactions, LoadPolicy policy) {
		this.transactions = transactions;
		this.policy = policy;
	}

	@Override
	public ProjectSignature current() {
		return withSchema((schema) -> schema.describe(models().all()));
	}

	@Override
	public AppSignature currentApp(String app) {
		List<ModelPlan> members = models().all().stream().filter((model) -> model.app().equalsIgnoreCase(app)).toList();
		if (members.isEmpty()) {
			throw new MissingSignatureException("The application has no app " + Json.show(app) + "."
					+ Texts.suggest(app, models().all().stream().map(ModelPlan::app).distinct().toList()));
		}
		return withSchema((schema) -> schema.describe(members)).getApp(members.get(0).app());
	}

	@Override
	public ModelSignature currentModel(String label) {
		ModelPlan model = models().find(label);
		if (model == null) {
			throw new MissingSignatureException(
					"The application has no model " + Json.show(label) + "." + Texts.suggest(label, models().labels()));
		}
		return withSchema((schema) -> schema.describe(model));
	}

	@Override
	public ModelSignature currentModel(Class<?> entity) {
		ModelPlan model = models().find(entity);
		if (model == null) {
			throw new MissingSignatureException(entity.getName() + " is not an entity of this application.");
		}
		return withSchema((schema) -> schema.describe(model));
	}

	@Override
	public ProjectSignature read(Resource source) {
		return SignatureFiles.read(source, LoadTransaction.nameOf(source));
	}

	@Override
	public void write(ProjectSignature signature, Path file, int version) {
		DumpFile.write(WHAT, file, (out) -> {
			write(signature, out, version);
			return signature;
		});
	}

	@Override
	public Drift drift(ProjectSignature older, LoadOptions options) {
		LoadOptions complete = this.policy.withRenames(options);
		Renames renames = new Renames(complete.getRenames(), models());
		return withSchema((schema) -> schema.drift(older, renames, complete));
	}

	private Models models() {
		return this.transactions.unit().models();
	}

	private <T> T withSchema(Function<LiveSchema, T> work) {
		return this.transactions.read(WHAT, null, (context, joined) -> work.apply(context.schema()));
	}

}
