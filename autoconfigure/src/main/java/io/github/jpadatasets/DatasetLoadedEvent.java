package io.github.jpadatasets;

import org.springframework.context.ApplicationEvent;

/**
 * Published once a load has been committed. A dry run or a failed load publishes nothing.
 */
public final class DatasetLoadedEvent extends ApplicationEvent {

	private static final long serialVersionUID = 1L;

	private final transient LoadReport report;

	/**
	 * Create the event.
	 * @param source the service that loaded
	 * @param report what changed
	 */
	public DatasetLoadedEvent(Object source, LoadReport report) {
		super(source);
		this.report = report;
	}

	/**
	 * Return what the load changed.
	 * @return the report
	 */
	public LoadReport getReport() {
		return this.report;
	}

}
