<?xml version="1.0" encoding="UTF-8"?>
<!-- MariaDB has no intervals. 3015 is SqlTypes.DURATION. -->
<entity-mappings xmlns="http://www.hibernate.org/xsd/orm/mapping" version="7.0">
	<entity class="io.github.jpadatasets.mapping.TemporalValueTests$Event" name="Event" access="FIELD">
		<attributes>
			<basic name="inSeconds">
				<column name="in_seconds"/>
				<jdbc-type-code>3015</jdbc-type-code>
			</basic>
		</attributes>
	</entity>
</entity-mappings>
