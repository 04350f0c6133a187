package io.github.jpadatasets.sample.pages;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetSpec;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The dataset {@code pages}.
 */
@Configuration(proxyBeanMethods = false)
class PageDatasets {

	@Bean
	Dataset pages() {
		return Dataset.named("pages").description("The page tree").specs(DatasetSpec.ofApp("pages").deleteMissing());
	}

}
