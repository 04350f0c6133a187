package io.github.jpadatasets.autoconfigure;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.shell.command.DatasetsCommand;
import io.github.jpadatasets.internal.shell.command.DeletedataCommand;
import io.github.jpadatasets.internal.shell.command.DumpdataCommand;
import io.github.jpadatasets.internal.shell.command.LoaddataCommand;
import io.github.jpadatasets.internal.shell.command.MaskingCheckCommand;
import io.github.jpadatasets.internal.shell.command.MaskingSuggestCommand;
import io.github.jpadatasets.internal.shell.launch.CommandProperties;
import io.github.jpadatasets.snapshot.SnapshotService;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.shell.core.command.Command;
import org.springframework.shell.jline.JLineInputReader;

/**
 * Auto-configuration of the commands, as Spring Shell {@link Command} beans. A bean of
 * the same name replaces each.
 */
@AutoConfiguration(after = DatasetsAutoConfiguration.class)
@ConditionalOnClass({ Command.class, JLineInputReader.class })
@ConditionalOnBean({ DatasetService.class, DatasetRegistry.class })
@ConditionalOnBooleanProperty(prefix = CommandProperties.PREFIX, name = "enabled", matchIfMissing = true)
public final class DatasetCommandsAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean(name = "datasetsCommand")
	DatasetsCommand datasetsCommand(DatasetRegistry registry) {
		return new DatasetsCommand(registry);
	}

	@Bean
	@ConditionalOnMissingBean(name = "dumpdataCommand")
	DumpdataCommand dumpdataCommand(DatasetService service, DatasetRegistry registry) {
		return new DumpdataCommand(service, registry);
	}

	@Bean
	@ConditionalOnMissingBean(name = "loaddataCommand")
	LoaddataCommand loaddataCommand(DatasetService service, ObjectProvider<SnapshotService> snapshots) {
		return new LoaddataCommand(service, snapshots::getIfAvailable);
	}

	@Bean
	@ConditionalOnMissingBean(name = "deletedataCommand")
	DeletedataCommand deletedataCommand(DatasetService service, DatasetRegistry registry) {
		return new DeletedataCommand(service, registry);
	}

	@Bean
	@ConditionalOnMissingBean(name = "maskingSuggestCommand")
	MaskingSuggestCommand maskingSuggestCommand(DatasetService service) {
		return new MaskingSuggestCommand(service);
	}

	@Bean
	@ConditionalOnMissingBean(name = "maskingCheckCommand")
	MaskingCheckCommand maskingCheckCommand(DatasetService service) {
		return new MaskingCheckCommand(service);
	}

}
