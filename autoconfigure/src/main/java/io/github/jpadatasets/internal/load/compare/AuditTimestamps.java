package io.github.jpadatasets.internal.load.compare;

import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.value.RelativeDates;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Finds the columns that say when a row was created or changed. The application fills
 * them as it saves an entity, which a load never does.
 */
final class AuditTimestamps {

	private static final Set<String> ANNOTATIONS = Set.of("CreationTimestamp", "UpdateTimestamp", "CurrentTimestamp",
			"CreatedDate", "LastModifiedDate");

	/** Nothing but its name tells a field that a lifecycle callback sets. */
	private static final Pattern NAMES = Pattern.compile("(date_|last_)?(created|updated|modified)"
			+ "(_(at|on|date|time|timestamp))?|(creation|modification|create|update)_(date|time|timestamp)|last_update");

	private AuditTimestamps() {
	}

	/**
	 * Returns the present time as such a column stores it, or {@code null} for any other.
	 */
	static @Nullable Object now(ModelPlan model, Slot slot, UnitSession session) {
		ColumnType type = session.layout().type(slot);
		boolean temporal = RelativeDates.holdsDates(type);
		if (!(temporal || slot.type().javaType() == Long.class)
				|| !isAmong(model.fields(), model.javaType(), slot, temporal)) {
			return null;
		}
		return session.layout()
			.codec(slot)
			.read(temporal ? session.dates().spell("now", slot.type(), type) : session.dates().epochMillis());
	}

	private static boolean isAmong(List<Field> fields, Class<?> owner, Slot slot, boolean byName) {
		for (Field field : fields.stream().filter((each) -> each.shape().slots().contains(slot)).toList()) {
			java.lang.reflect.Field member = ReflectionUtils.findField(owner, field.javaName());
			if (field.shape() instanceof Shape.Group group) {
				return isAmong(group.fields(), (member != null) ? member.getType() : Object.class, slot, byName);
			}
			if (field.shape() instanceof Shape.Value
					&& ((byName && NAMES.matcher(field.name()).matches()) || isAnnotated(member) || isAnnotated(
							ReflectionUtils.findMethod(owner, "get" + StringUtils.capitalize(field.javaName()))))) {
				return true;
			}
		}
		return false;
	}

	private static boolean isAnnotated(@Nullable AnnotatedElement member) {
		return member != null && Stream.of(member.getAnnotations())
			.anyMatch((annotation) -> ANNOTATIONS.contains(annotation.annotationType().getSimpleName()));
	}

}
