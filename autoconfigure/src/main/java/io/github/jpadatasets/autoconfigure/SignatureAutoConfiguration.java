package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.internal.service.DefaultSignatureService;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.shell.command.SignatureCommand;
import io.github.jpadatasets.internal.shell.command.SignatureDiffCommand;
import io.github.jpadatasets.internal.shell.launch.CommandProperties;
import io.github.jpadatasets.signature.SignatureService;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.shell.core.command.Command;
import org.springframework.shell.jline.JLineInputReader;

/**
 * Auto-configuration of the {@link SignatureService} and its commands.
 */
@AutoConfiguration(after = DatasetsAutoConfiguration.class)
@ConditionalOnBean(Units.class)
public final class SignatureAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	SignatureService datasetSignatureService(Units units, DatasetsProperties properties) {
		return new DefaultSignatureService(units, null, properties.load().toPolicy());
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass({ Command.class, JLineInputReader.class })
	@ConditionalOnBooleanProperty(prefix = CommandProperties.PREFIX, name = "enabled", matchIfMissing = true)
	static class Commands {

		@Bean
		@ConditionalOnMissingBean(name = "signatureCommand")
		SignatureCommand signatureCommand(SignatureService service, DatasetRegistry registry) {
			return new SignatureCommand(service, registry);
		}

		@Bean
		@ConditionalOnMissingBean(name = "signatureDiffCommand")
		SignatureDiffCommand signatureDiffCommand(SignatureService service) {
			return new SignatureDiffCommand(service);
		}

	}

}
