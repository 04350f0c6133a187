package io.github.jpadatasets.shapes;

import java.util.List;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import org.slf4j.LoggerFactory;

/**
 * Records what the library asks of the database. A batch counts once.
 */
final class Statements {

	private Statements() {
	}

	static List<String> of(Runnable work) {
		Logger logger = (Logger) LoggerFactory.getLogger("io.github.jpadatasets.sql");
		Level level = logger.getLevel();
		ListAppender<ILoggingEvent> log = new ListAppender<>();
		log.start();
		logger.addAppender(log);
		logger.setLevel(Level.DEBUG);
		logger.setAdditive(level == Level.DEBUG);
		try {
			work.run();
		}
		finally {
			logger.setAdditive(true);
			logger.setLevel(level);
			logger.detachAppender(log);
		}
		return log.list.stream().map((event) -> event.getFormattedMessage().replaceFirst("^\\d+ ms: ", "")).toList();
	}

}
