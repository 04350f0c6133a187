<configuration>
	<appender name="console" class="ch.qos.logback.core.ConsoleAppender">
		<encoder>
			<pattern>%level %logger{30} %msg%n</pattern>
		</encoder>
	</appender>
	<logger name="io.github.jpadatasets.sql" level="${sql.log:-WARN}"/>
	<root level="ERROR">
		<appender-ref ref="console"/>
	</root>
</configuration>
