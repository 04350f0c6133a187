package io.github.jpadatasets.sample.world;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.Objects;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.LoadReport;

import org.springframework.stereotype.Service;

/**
 * Copies a district from application code, as a button in an admin screen would.
 */
@Service
public class DistrictCopier {

	private final DatasetService datasets;

	DistrictCopier(DatasetService datasets) {
		this.datasets = datasets;
	}

	/**
	 * Copy a district with everything below it.
	 * @param districtId the original's id
	 * @return the copy's id
	 */
	public long copy(long districtId) {
		ByteArrayOutputStream dump = new ByteArrayOutputStream();
		if (this.datasets.dump("district-copy:" + districtId, dump).objects() == 0) {
			throw new IllegalArgumentException("There is no district " + districtId);
		}
		LoadReport report = this.datasets.load(new ByteArrayInputStream(dump.toByteArray()));
		Map<Object, Object> newKeys = report.newKeys().getOrDefault("world.district", Map.of());
		return (Long) Objects.requireNonNull(newKeys.get(districtId));
	}

}
