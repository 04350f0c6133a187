package io.github.jpadatasets.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Loads dumps before each test of a Spring test class, such as a {@code @SpringBootTest}
 * or a {@code @DataJpaTest}. <pre>
 * &#064;DataJpaTest
 * &#064;LoadDatasets("classpath:pages.json")
 * class PageRepositoryTests {
 * </pre>
 * <p>
 * The load runs after {@code @Sql} scripts and before {@code @BeforeEach} methods. In a
 * transactional test it joins the test's transaction and rolls back with it; otherwise it
 * is committed, and stays.
 * <p>
 * Declarations add up: those of enclosing classes load first, then those of superclasses
 * and interfaces, of the class, and of the method. The annotation may be put on an
 * annotation of your own, and has no effect on which application context a test gets.
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
public @interface LoadDatasets {

	/**
	 * The dumps, in the order in which they load. A location without a prefix is on the
	 * class path, from its root. A pattern stands for its files in the order of their
	 * names, and <code>${...}</code> for a property. A location that matches no file
	 * fails the test, unless it starts with {@code optional:}.
	 * @return the locations, such as {@code classpath:pages.json}
	 */
	String[] value() default {};

	/**
	 * Whether to empty the tables of all models first, and to load the application's
	 * seeds again, so that a test does not see what another has committed. This comes
	 * before {@code @Sql} scripts, and happens if any of a test's declarations asks for
	 * it. It is refused unless the database is in memory or
	 * {@code datasets.test.allow-reset} is {@code true}.
	 * @return whether to reset
	 */
	boolean reset() default false;

	/**
	 * The entities whose rows a {@linkplain #reset() reset} spares, such as those that a
	 * migration fills.
	 * @return the entities
	 */
	Class<?>[] keep() default {};

	/**
	 * As {@link #keep()}, naming the models by label, as tables without an entity need.
	 * @return the labels, such as {@code table.region}
	 */
	String[] keepLabels() default {};

}
