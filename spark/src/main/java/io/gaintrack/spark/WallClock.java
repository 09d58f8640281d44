package io.gaintrack.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.when;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Orders times that have no zone as if they were UTC. Spark would put them in the session's zone,
 * where the hour that a change of the clocks skips falls on the next one.
 */
final class WallClock {
  /** A zone follows the time of day. */
  private static final Pattern ZONE = Pattern.compile(":\\d+(\\.\\d*)?\\s*[A-Za-z+-]");

  private static final Pattern DATE = Pattern.compile("\\s*\\d{4}-\\d");

  private WallClock() {}

  /** Microseconds since 1970 of a timestamp without a zone. */
  static Column micros(Column local) {
    return unix_micros(
        concat(local.cast(DataTypes.StringType), lit("Z")).try_cast(DataTypes.TimestampType));
  }

  /** The same for ISO 8601 text, which may have a zone; null for other text. */
  static Column microsOfText(Column text) {
    return coalesce(
        when(not(text.rlike(ZONE.pattern())), micros(text.try_cast(DataTypes.TimestampNTZType))),
        unix_micros(text.try_cast(DataTypes.TimestampType)));
  }

  /**
   * Converts a time in a key's state of version 1, which read text in the session's zone.
   *
   * @param example the time of one of the key's rows
   */
  static BigDecimal fromVersion1(BigDecimal micros, @Nullable Object example, ZoneId session) {
    if (!(example instanceof String text)
        || !DATE.matcher(text).lookingAt()
        || ZONE.matcher(text).find()) {
      return micros;
    }
    Instant instant = Instant.EPOCH.plus(micros.longValue(), ChronoUnit.MICROS);
    long offset = session.getRules().getOffset(instant).getTotalSeconds();
    return micros.add(BigDecimal.valueOf(offset * 1_000_000));
  }
}
