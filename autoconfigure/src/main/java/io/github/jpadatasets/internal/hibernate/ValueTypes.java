package io.github.jpadatasets.internal.hibernate;

import java.lang.reflect.Proxy;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.internal.model.ColumnName;
import io.github.jpadatasets.internal.model.Conversion;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.TimestampMapping;
import io.github.jpadatasets.internal.model.ValueType;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.type.BasicPluralType;
import org.hibernate.type.CustomType;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.converter.spi.BasicValueConverter;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ClassUtils;

/**
 * Reads what Hibernate knows about the values of a column.
 */
final class ValueTypes {

	private static final Set<Class<?>> DATE_TIMES = Set.of(Instant.class, OffsetDateTime.class, ZonedDateTime.class,
			LocalDateTime.class);

	private final SessionFactoryImplementor factory;

	private final Map<List<Object>, TimestampMapping.Reader> timestampReaders = new HashMap<>();

	ValueTypes(SessionFactoryImplementor factory) {
		this.factory = factory;
	}

	ValueType of(SelectableMapping column) {
		JdbcMapping mapping = column.getJdbcMapping();
		return of(mapping, VersionAdapter.get().declaredType(column, mappedTypeOf(mapping)), readerOf(column) != null,
				Columns.nameOf(column));
	}

	/**
	 * Returns the read expression of a {@code @ColumnTransformer}; Hibernate reports one
	 * for plain columns too.
	 */
	static @Nullable String readerOf(SelectableMapping column) {
		String reader = column.getCustomReadExpression();
		if (reader == null || column.isFormula()) {
			return null;
		}
		String template = VersionAdapter.get().template(reader);
		return Names.same(template.replace("{@}.", ""), column.getSelectionExpression()) ? null : template;
	}

	private static Class<?> mappedTypeOf(JdbcMapping mapping) {
		return ClassUtils.resolvePrimitiveIfNecessary(mapping.getJavaTypeDescriptor().getJavaTypeClass());
	}

	private ValueType of(JdbcMapping mapping, Class<?> declared, boolean transformed, @Nullable ColumnName column) {
		BasicValueConverter<?, ?> converter = mapping.getValueConverter();
		boolean converted = converter != null && !VersionAdapter.get().isEnumeratedValue(converter);
		boolean asStored = transformed || converted || mapping instanceof CustomType<?>;
		ValueType element = (mapping instanceof BasicPluralType<?, ?> plural)
				? of(plural.getElementType(), mappedTypeOf(plural.getElementType()), false, null) : null;
		return new ValueType(declared, asStored,
				(declared.isEnum() && !asStored) ? constantsOf(mapping, declared) : Map.of(), element, lobOf(mapping),
				(converter != null && asStored)
						? new Conversion(mapping::convertToRelationalValue, mapping::convertToDomainValue) : null,
				boundTypeOf(mapping), (column != null && !asStored && DATE_TIMES.contains(declared))
						? new TimestampMapping(column, timestampReader(mapping, declared)) : null,
				List.of());
	}

	private TimestampMapping.Reader timestampReader(JdbcMapping mapping, Class<?> declared) {
		return this.timestampReaders.computeIfAbsent(List.of(mapping.getJdbcType(), declared), (key) -> (row,
				position) -> mapping.getJdbcValueExtractor().extract(row, position, this.factory.getWrapperOptions()));
	}

	static Class<?> boundTypeOf(JdbcMapping mapping) {
		return ClassUtils.resolvePrimitiveIfNecessary(mapping.getJdbcJavaType().getJavaTypeClass());
	}

	private static ValueType.Lob lobOf(JdbcMapping mapping) {
		return switch (mapping.getJdbcType().getDdlTypeCode()) {
			case SqlTypes.CLOB, SqlTypes.NCLOB -> ValueType.Lob.TEXT;
			case SqlTypes.BLOB -> ValueType.Lob.BINARY;
			default -> ValueType.Lob.NONE;
		};
	}

	/**
	 * Most enums have no converter: only their binder knows what is stored, so each
	 * constant is bound once.
	 */
	@SuppressWarnings("unchecked")
	private Map<String, Object> constantsOf(JdbcMapping mapping, Class<?> type) {
		Map<String, Object> constants = new LinkedHashMap<>();
		ValueBinder<Object> binder = mapping.getJdbcValueBinder();
		for (Object constant : type.getEnumConstants()) {
			String name = ((Enum<?>) constant).name();
			PreparedStatement recorder = (PreparedStatement) Proxy.newProxyInstance(getClass().getClassLoader(),
					new Class<?>[] { PreparedStatement.class }, (proxy, method, arguments) -> {
						Object bound = arguments[1];
						constants.put(name, (bound instanceof Number number) ? (Object) number.longValue()
								: (bound instanceof Enum<?>) ? name : bound.toString());
						return null;
					});
			try {
				binder.bind(recorder, mapping.convertToRelationalValue(constant), 1, this.factory.getWrapperOptions());
			}
			catch (SQLException ex) {
				throw new UnsupportedMapping("the stored form of " + type.getSimpleName() + " is unknown");
			}
		}
		return Collections.unmodifiableMap(constants);
	}

}
