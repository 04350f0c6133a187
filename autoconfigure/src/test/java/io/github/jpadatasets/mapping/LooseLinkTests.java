package io.github.jpadatasets.mapping;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OrderColumn;
import org.hibernate.annotations.Any;
import org.hibernate.annotations.AnyDiscriminatorValue;
import org.hibernate.annotations.AnyKeyJavaClass;
import org.hibernate.annotations.ManyToAny;
import org.hibernate.annotations.NotFound;
import org.hibernate.annotations.NotFoundAction;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Links that no foreign key backs.
 */
class LooseLinkTests extends RoundTripSuite {

	@Override
	boolean hibernateLoadsEveryLink() {
		return false;
	}

	@Override
	void fill(Rows rows) {
		Photo photo = rows.add(new Photo(), "photo");
		Video video = rows.add(new Video(), "video");
		rows.add(new Remark(), "on photo", (row) -> {
			row.subject = photo;
			row.tolerant = photo;
			row.unconstrained = video;
			row.ownerId = photo.id;
			row.attachments.addAll(List.of(video, photo));
		});
		rows.add(new Remark(), "on video").subject = video;
		rows.add(new Remark(), "on nothing");
		rows.add(new Remark(), "dangling");
		rows.sql("update remark set tolerant_id = 404, unconstrained_id = 405, owner_id = 406,"
				+ " subject_kind = 'P', subject_id = 407 where name = 'dangling'");
	}

	@Override
	void drift(Rows rows) {
		Remark remark = rows.get(Remark.class, "on photo");
		remark.subject = rows.add(new Video(), "new video");
		remark.attachments.remove(0);
		rows.remove(Remark.class, "on nothing");
		rows.sql("update remark set tolerant_id = 408, subject_kind = 'V' where name = 'dangling'");
		rows.sql("delete from photo");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.of(Photo.class, Video.class).saveAsNew(),
				DatasetSpec.of(Remark.class).saveAsNew().reference("owner_id", Photo.class));
	}

	@Test
	void followingTakesAnyLinkToItsOwnModelAndPassesOverDanglingKeys() {
		loadSource();
		DatasetSpec remarks = DatasetSpec.of(Remark.class).follow();

		assertThat(Dumps.names(dump(remarks.filter("name", "on photo")))).containsExactly("on photo", "photo", "video");
		assertThat(Dumps.names(dump(remarks.filter("name", "dangling")))).containsExactly("dangling");
		assertThat(application().service()
			.dump(List.of(DatasetSpec.of(Remark.class, Video.class)), OutputStream.nullOutputStream())
			.outsideReferences())
			.isEqualTo(Map.of("mapping.remark.subject", 2L, "mapping.remark.tolerant", 2L, "mapping.remark.attachments",
					1L));
		application().jdbc().update("insert into photo (id, name) select id, 'same key' from video");
		assertThat(Dumps.names(dump(remarks.filter("name", "on video")))).containsExactly("on video", "video");
	}

	@Test
	void danglingKeyTravelsAsItIs() {
		assertDumped("dangling",
				"'tolerant': 404, 'unconstrained': 405, 'subject': {'model': 'mapping.photo', 'pk': 407}");
	}

	@Test
	void deletedRowTakesAlongTheJoinRowsOfOwnersOutsideTheDump() {
		loadSource();
		write((rows) -> rows.sql("update remark set subject_kind = null, subject_id = null, tolerant_id = null"));
		load(Dumps.without("photo"));
		assertThat(query("select attached_id from attachment")).containsExactly(key("video"));
	}

	@Test
	void anyLinkNamesItsModel() {
		assertDumped("on video", "'subject': {'model': 'mapping.video', 'pk': " + key("video") + "}");
		assertDumped("on nothing", "'subject': null");
	}

	@Test
	void anyLinkFollowsOnlyTheCopyOfItsOwnModel() {
		LoadReport report = load(Dumps.of(
				"{'model': 'mapping.photo', 'save_as_new': true}," + Dumps.spec("video") + "," + Dumps.spec("remark"),
				Dumps.object("photo", 9999, ""), Dumps.object("video", 9999, ""),
				Dumps.object("remark", 1, "'subject': {'model': 'mapping.photo', 'pk': 9999}"),
				Dumps.object("remark", 2, "'subject': {'model': 'mapping.video', 'pk': 9999}")));
		assertThat(query("select subject_kind, subject_id from remark order by id"))
			.containsExactly("P " + report.newKeys().get("mapping.photo").get(9999L), "V 9999");
	}

	@Test
	void anyLinkToAModelThatItCannotHoldIsRefused() {
		DatasetException refusal = refusalOf(Dumps.of(Dumps.spec("remark"),
				Dumps.object("remark", 1, "'subject': {'model': 'mapping.unheard', 'pk': 1}")));
		assertThat(refusal).hasMessageContainingAll("subject", "mapping.unheard");
	}

	@Test
	void plainColumnFollowsACopyOnlyWhenDeclared() {
		loadSource();
		load(dump(DatasetSpec.ofAll().saveAsNew()));
		assertThat(query("select owner_id from remark where name = 'on photo'")).containsExactly(key("photo"),
				key("photo"));
		assertThat(dump(DatasetSpec.of(Remark.class).reference("owner_id", Photo.class)))
			.contains("\"references\": {\"owner_id\": \"mapping.photo\"}");
	}

	@Entity(name = "Photo")
	static class Photo extends Named {

	}

	@Entity(name = "Video")
	static class Video extends Named {

	}

	@Entity(name = "Remark")
	static class Remark extends Named {

		@ManyToOne
		@NotFound(action = NotFoundAction.IGNORE)
		Photo tolerant;

		@ManyToOne(fetch = FetchType.LAZY)
		@JoinColumn(foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
		Video unconstrained;

		Long ownerId;

		@Any
		@AnyKeyJavaClass(Long.class)
		@AnyDiscriminatorValue(discriminator = "P", entity = Photo.class)
		@AnyDiscriminatorValue(discriminator = "V", entity = Video.class)
		@Column(name = "subject_kind")
		@JoinColumn(name = "subject_id")
		Object subject;

		// Without declared values, the column holds the name of the class.
		@ManyToAny
		@AnyKeyJavaClass(Long.class)
		@Column(name = "kind")
		@JoinTable(name = "attachment", joinColumns = @JoinColumn(name = "remark_id"),
				inverseJoinColumns = @JoinColumn(name = "attached_id"))
		@OrderColumn
		List<Object> attachments = new ArrayList<>();

	}

}
