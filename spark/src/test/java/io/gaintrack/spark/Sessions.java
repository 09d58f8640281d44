package io.gaintrack.spark;

import org.apache.spark.sql.SparkSession;

/** Spark for tests: on loopback only, with no UI. */
final class Sessions {
  private Sessions() {}

  static SparkSession.Builder on(String master) {
    return SparkSession.builder()
        .master(master)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 3)
        .config("spark.sql.session.timeZone", "UTC")
        .config("spark.sql.warehouse.dir", "target/warehouse");
  }

  /** One session that the test classes share, as starting one takes seconds. */
  static SparkSession local() {
    return on("local[2]").getOrCreate();
  }
}
