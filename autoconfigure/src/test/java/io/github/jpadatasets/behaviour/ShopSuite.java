package io.github.jpadatasets.behaviour;

import io.github.jpadatasets.behaviour.shop.Shop;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.BeforeEach;

import static io.github.jpadatasets.behaviour.Dumps.object;

/**
 * A suite on the shop model.
 */
abstract class ShopSuite extends Suite {

	@Override
	final TestApplication sharedApplication() {
		return Shop.shared(this.engine);
	}

	@BeforeEach
	final void forgetKeyBlocks() {
		Shop.forgetKeyBlocks(this.application);
	}

	final void storeProducts(long... keys) {
		for (long key : keys) {
			sql("insert into product (id, name) values (" + key + ", 'Product " + key + "')");
		}
	}

	/** An object equal to what {@link #storeProducts} stores. */
	static String product(long key) {
		return object("shop.product", key, "'name': 'Product " + key + "'");
	}

}
