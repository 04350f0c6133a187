package io.github.jpadatasets.mapping;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.SecondaryTable;
import org.hibernate.annotations.SecondaryRow;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SecondaryTableTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		Member both = rows.add(new Member(), "both", (row) -> {
			row.biography = "long";
			row.theme = "dark";
		});
		rows.add(new Member(), "neither");
		rows.add(new Member(), "linked", (row) -> row.mentor = both);
	}

	@Override
	void drift(Rows rows) {
		rows.get(Member.class, "both").biography = null;
		rows.get(Member.class, "both").theme = null;
		rows.get(Member.class, "neither").mentor = rows.add(new Member(), "new", (row) -> row.biography = "short");
		rows.remove(Member.class, "linked");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void optionalRowExistsOnlyWhileItHoldsAValue() {
		loadSource();
		load(Dumps.of(Dumps.spec("member"), Dumps.object("member", key("both"), "'biography': null"),
				Dumps.object("member", key("linked"), "'biography': null")));
		assertThat(query("select member_no from profile")).containsExactly(key("linked"));
		assertThat(query("select * from preference")).hasSize(3);
	}

	@Entity(name = "Member")
	@SecondaryTable(name = "profile", pkJoinColumns = @PrimaryKeyJoinColumn(name = "member_no"))
	@SecondaryTable(name = "preference")
	@SecondaryRow(table = "preference", optional = false)
	static class Member extends Named {

		@Column(table = "profile")
		String biography;

		@ManyToOne
		@JoinColumn(table = "profile")
		Member mentor;

		@Column(table = "preference")
		String theme;

	}

}
