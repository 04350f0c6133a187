package io.github.jpadatasets.snapshot;

/**
 * One way in which this application differs from the one that took a snapshot.
 *
 * @param kind {@code version}, {@code dependency} or {@code signature}
 * @param subject what differs: a key of the manifest, a library, or an app, model or
 * field
 * @param description how it changed since the snapshot, for people
 */
public record SnapshotDifference(String kind, String subject, String description) {

}
