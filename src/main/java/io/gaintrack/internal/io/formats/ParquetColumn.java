package io.gaintrack.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ColumnReader;
import dev.hardwood.reader.Validity;
import io.gaintrack.internal.io.CsvWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** One batch of a Parquet column, as numbers, or as text where its type is not a number. */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long NANOS = 1_000_000_000;

  private final ColumnReader reader;
  private final PhysicalType stored;
  private final @Nullable LogicalType meaning;
  private final boolean numeric;
  private Validity validity = Validity.NO_NULLS;
  private double[] numbers = new double[0];

  ParquetColumn(ColumnReader reader) {
    this.reader = reader;
    stored = reader.getColumnSchema().type();
    meaning = reader.getColumnSchema().logicalType();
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

  /** Takes the batch that the reader has moved to. */
  void load(int rows) {
    validity = reader.getLeafValidity();
    if (reader.getValueCount() != rows) {
      throw new IllegalStateException(reader.getValueCount() + " values for " + rows + " rows");
    }
    if (numbers.length < rows) {
      numbers = new double[rows];
    }
    if (stored == PhysicalType.DOUBLE && !validity.hasNulls()) {
      System.arraycopy(reader.getDoubles(), 0, numbers, 0, rows);
      return;
    }
    for (int i = 0; i < rows; i++) {
      numbers[i] = numeric && validity.isNotNull(i) ? convert(i) : Double.NaN;
    }
  }

  private double convert(int i) {
    if (meaning instanceof LogicalType.DecimalType decimal) {
      return decimal(i, decimal).doubleValue();
    }
    return switch (stored) {
      case DOUBLE -> reader.getDoubles()[i];
      case FLOAT -> reader.getFloats()[i];
      case BOOLEAN -> reader.getBooleans()[i] ? 1 : 0;
      case INT32, INT64 ->
          isUnsigned() && whole(i) < 0 ? Double.parseDouble(text(i)) : (double) whole(i);
      default -> Float.float16ToFloat(bytes(i).getShort());
    };
  }

  private BigDecimal decimal(int i, LogicalType.DecimalType type) {
    return isWhole()
        ? BigDecimal.valueOf(whole(i), type.scale())
        : new BigDecimal(new BigInteger(bytes(i).array()), type.scale());
  }

  private boolean isWhole() {
    return stored == PhysicalType.INT32 || stored == PhysicalType.INT64;
  }

  private boolean isUnsigned() {
    return meaning instanceof LogicalType.IntType type && !type.isSigned();
  }

  private long whole(int i) {
    if (stored == PhysicalType.INT64) {
      return reader.getLongs()[i];
    }
    return isUnsigned() ? Integer.toUnsignedLong(reader.getInts()[i]) : reader.getInts()[i];
  }

  private ByteBuffer bytes(int i) {
    int[] offsets = reader.getBinaryOffsets();
    return ByteBuffer.wrap(Arrays.copyOfRange(reader.getBinaryValues(), offsets[i], offsets[i + 1]))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  double number(int i) {
    return numbers[i];
  }

  String text(int i) {
    if (validity.isNull(i)) {
      return "";
    }
    return switch (meaning) {
      case LogicalType.DateType _ -> LocalDate.ofEpochDay(whole(i)).toString();
      case LogicalType.TimeType type ->
          DateTimeFormatter.ISO_LOCAL_TIME.format(at(whole(i), type.unit()));
      case LogicalType.TimestampType type ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(at(whole(i), type.unit()))
              + (type.isAdjustedToUTC() ? "Z" : "");
      case null, default -> untypedText(i);
    };
  }

  @SuppressWarnings("ByteBufferBackingArray") // bytes() wraps a whole array.
  private String untypedText(int i) {
    if (isWhole() && !(meaning instanceof LogicalType.DecimalType)) {
      return isUnsigned() ? Long.toUnsignedString(whole(i)) : Long.toString(whole(i));
    }
    if (numeric) {
      return CsvWriter.format(numbers[i]);
    }
    ByteBuffer bytes = bytes(i);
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
