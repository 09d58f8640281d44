package io.gaintrack.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.schema.ColumnSchema;
import io.gaintrack.internal.io.CsvWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A Parquet column's current cell, as a number, or as text where its type is not a number. */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long NANOS = 1_000_000_000;

  private final ParquetPages pages;
  private final ParquetValues values = new ParquetValues();
  private final PhysicalType stored;
  private final @Nullable LogicalType meaning;
  private final boolean numeric;
  private int row;

  ParquetColumn(ColumnSchema schema, ParquetPages pages) {
    this.pages = pages;
    stored = schema.type();
    meaning = schema.logicalType();
    numeric =
        switch (meaning) {
          case LogicalType.IntType _, LogicalType.DecimalType _, LogicalType.Float16Type _ -> true;
          case null ->
              stored != PhysicalType.INT96
                  && stored != PhysicalType.BYTE_ARRAY
                  && stored != PhysicalType.FIXED_LEN_BYTE_ARRAY;
          default -> false;
        };
  }

  boolean isSingle() {
    return stored == PhysicalType.FLOAT;
  }

  /** Moves to the next row, which the file must have, and returns whether that took a new page. */
  boolean next() throws IOException {
    if (++row < values.size()) {
      return false;
    }
    values.copy(pages.next());
    row = 0;
    return true;
  }

  private double convert() {
    if (meaning instanceof LogicalType.DecimalType decimal) {
      return decimal(decimal).doubleValue();
    }
    return switch (stored) {
      case DOUBLE, FLOAT -> values.real(row);
      case BOOLEAN, INT32, INT64 ->
          isUnsigned() && whole() < 0 ? Double.parseDouble(text()) : (double) whole();
      default -> Float.float16ToFloat(bytes().getShort());
    };
  }

  private BigDecimal decimal(LogicalType.DecimalType type) {
    return isWhole()
        ? BigDecimal.valueOf(whole(), type.scale())
        : new BigDecimal(new BigInteger(bytes().array()), type.scale());
  }

  private boolean isWhole() {
    return stored == PhysicalType.INT32 || stored == PhysicalType.INT64;
  }

  private boolean isUnsigned() {
    return meaning instanceof LogicalType.IntType type && !type.isSigned();
  }

  private long whole() {
    long whole = values.whole(row);
    return stored == PhysicalType.INT32 && isUnsigned()
        ? Integer.toUnsignedLong((int) whole)
        : whole;
  }

  private ByteBuffer bytes() {
    return ByteBuffer.wrap(values.bytes(row)).order(ByteOrder.LITTLE_ENDIAN);
  }

  double number() {
    return numeric && !values.isNull(row) ? convert() : Double.NaN;
  }

  String text() {
    if (values.isNull(row)) {
      return "";
    }
    return switch (meaning) {
      case LogicalType.DateType _ -> LocalDate.ofEpochDay(whole()).toString();
      case LogicalType.TimeType type ->
          DateTimeFormatter.ISO_LOCAL_TIME.format(at(whole(), type.unit()));
      case LogicalType.TimestampType type ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(at(whole(), type.unit()))
              + (type.isAdjustedToUTC() ? "Z" : "");
      case null, default -> untypedText();
    };
  }

  @SuppressWarnings("ByteBufferBackingArray") // bytes() wraps a whole array.
  private String untypedText() {
    if (isWhole() && !(meaning instanceof LogicalType.DecimalType)) {
      return isUnsigned() ? Long.toUnsignedString(whole()) : Long.toString(whole());
    }
    if (numeric) {
      return CsvWriter.format(number());
    }
    ByteBuffer bytes = bytes();
    return switch (stored) {
      // The timestamp of Spark and Hive: nanoseconds of the day, then the Julian day.
      case INT96 ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                  LocalDate.ofEpochDay(bytes.getInt(Long.BYTES) - JULIAN_DAY_OF_1970)
                      .atStartOfDay()
                      .plusNanos(bytes.getLong(0)))
              + "Z";
      case BYTE_ARRAY -> new String(bytes.array(), UTF_8);
      default -> "0x" + HexFormat.of().formatHex(bytes.array());
    };
  }

  private static LocalDateTime at(long count, LogicalType.TimeUnit unit) {
    long perSecond =
        switch (unit) {
          case MILLIS -> 1000;
          case MICROS -> 1_000_000;
          case NANOS -> NANOS;
        };
    int nanos = (int) (Math.floorMod(count, perSecond) * (NANOS / perSecond));
    return LocalDateTime.ofEpochSecond(Math.floorDiv(count, perSecond), nanos, ZoneOffset.UTC);
  }
}
