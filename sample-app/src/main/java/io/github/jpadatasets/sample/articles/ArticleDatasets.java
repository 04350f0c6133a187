package io.github.jpadatasets.sample.articles;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetSpec;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * The dataset {@code articles}.
 */
@Configuration(proxyBeanMethods = false)
class ArticleDatasets {

	@Bean
	Dataset articles() {
		DatasetSpec authorsAndTags = DatasetSpec.of(Author.class, Tag.class).deleteMissing();
		// Districts travel on their own, so the target may not have them all yet
		DatasetSpec articles = DatasetSpec.of(Article.class)
			.deleteMissing()
			.deferValues("slug")
			.ignoreMissingM2m("districts");
		return Dataset.named("articles")
			.description("Articles with their authors and tags; each site keeps its own view counts")
			.specs(authorsAndTags, articles)
			.mapper(Article.class, (article) -> article.without("views"));
	}

}
