<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>io.github.jpadatasets</groupId>
		<artifactId>jpa-datasets-parent</artifactId>
		<version>0.1.0-SNAPSHOT</version>
	</parent>

	<artifactId>installation-test</artifactId>
	<packaging>pom</packaging>
	<name>JPA Datasets Installation Test</name>
	<description>Installs the starter into a repository of its own, and builds and runs an application against it</description>

	<properties>
		<maven.install.skip>true</maven.install.skip>
		<maven.deploy.skip>true</maven.deploy.skip>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.github.jpadatasets</groupId>
			<artifactId>jpa-datasets-spring-boot-starter</artifactId>
		</dependency>
	</dependencies>

	<build>
		<plugins>
			<plugin>
				<artifactId>maven-enforcer-plugin</artifactId>
				<executions>
					<execution>
						<id>what-the-starter-brings</id>
						<goals>
							<goal>enforce</goal>
						</goals>
						<configuration>
							<rules>
								<bannedDependencies>
									<message>The starter brings a new library to every application. Make it optional, or list it here.</message>
									<excludes>
										<exclude>*</exclude>
									</excludes>
									<includes>
										<include>ch.qos.logback</include>
										<include>com.exceptionfactory.jagged</include>
										<include>com.fasterxml</include>
										<include>com.fasterxml.jackson.core</include>
										<include>com.sun.istack</include>
										<include>com.zaxxer</include>
										<include>commons-*</include>
										<include>io.github.jpadatasets</include>
										<include>io.micrometer:micrometer-commons</include>
										<include>io.micrometer:micrometer-observation</include>
										<include>io.projectreactor:reactor-core</include>
										<include>jakarta.*</include>
										<include>net.bytebuddy:byte-buddy</include>
										<include>org.antlr</include>
										<include>org.apache.commons</include>
										<include>org.apache.logging.log4j</include>
										<include>org.aspectj</include>
										<include>org.eclipse.angus</include>
										<include>org.glassfish*</include>
										<include>org.hibernate.models</include>
										<include>org.hibernate.orm:hibernate-core</include>
										<include>org.hibernate.validator</include>
										<include>org.jboss.logging</include>
										<include>org.jline</include>
										<include>org.jspecify</include>
										<include>org.reactivestreams</include>
										<include>org.slf4j</include>
										<include>org.springframework</include>
										<include>org.springframework.boot</include>
										<include>org.springframework.data</include>
										<include>org.springframework.shell</include>
										<include>org.yaml</include>
										<include>tools.jackson.core</include>
									</includes>
								</bannedDependencies>
								<bannedDependencies>
									<message>The starter must bring no test library and no runner of Spring Shell.</message>
									<excludes>
										<exclude>org.springframework*:*-test*</exclude>
										<exclude>org.springframework.shell:spring-shell-starter*</exclude>
										<exclude>org.springframework.shell:*-autoconfigure</exclude>
									</excludes>
								</bannedDependencies>
							</rules>
						</configuration>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<artifactId>maven-invoker-plugin</artifactId>
				<configuration>
					<cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
					<localRepositoryPath>${project.build.directory}/repository</localRepositoryPath>
					<mergeUserSettings>true</mergeUserSettings>
					<mavenOpts>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</mavenOpts>
					<streamLogsOnFailures>true</streamLogsOnFailures>
					<failIfNoProjects>true</failIfNoProjects>
					<extraArtifacts>
						<artifact>${project.groupId}:jpa-datasets-spring-boot-autoconfigure:${project.version}:jar:sources</artifact>
						<artifact>${project.groupId}:jpa-datasets-spring-boot-autoconfigure:${project.version}:jar:javadoc</artifact>
						<artifact>${project.groupId}:jpa-datasets-spring-boot-starter:${project.version}:jar:sources</artifact>
						<artifact>${project.groupId}:jpa-datasets-spring-boot-starter:${project.version}:jar:javadoc</artifact>
					</extraArtifacts>
					<goals>
						<goal>verify</goal>
					</goals>
					<properties>
						<!-- Maven 3.9 only reads from this one, and so downloads nothing twice. -->
						<maven.repo.local.tail>${settings.localRepository}</maven.repo.local.tail>
					</properties>
				</configuration>
				<executions>
					<execution>
						<goals>
							<goal>install</goal>
							<goal>integration-test</goal>
							<goal>verify</goal>
						</goals>
					</execution>
				</executions>
			</plugin>
		</plugins>
	</build>

	<profiles>
		<profile>
			<id>skip-with-tests</id>
			<activation>
				<property>
					<name>skipTests</name>
				</property>
			</activation>
			<properties>
				<invoker.skip>${skipTests}</invoker.skip>
			</properties>
		</profile>
		<profile>
			<id>skip-with-test-compilation</id>
			<activation>
				<property>
					<name>maven.test.skip</name>
					<value>true</value>
				</property>
			</activation>
			<properties>
				<invoker.skip>true</invoker.skip>
			</properties>
		</profile>
		<!-- A quick build makes no Javadoc, which the test looks for. -->
		<profile>
			<id>skip-when-quick</id>
			<activation>
				<property>
					<name>quick</name>
				</property>
			</activation>
			<properties>
				<invoker.skip>true</invoker.skip>
			</properties>
		</profile>
	</profiles>
</project>
