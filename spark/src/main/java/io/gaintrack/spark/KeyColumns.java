package io.gaintrack.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;

import io.gaintrack.internal.model.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** Which of the caller's columns play which part. */
record KeyColumns(
    String key,
    String time,
    String target,
    List<String> features,
    boolean intercept,
    List<String> categories,
    int levels,
    @Nullable String rowWeight)
    implements Serializable {
  /** Holds nanoseconds since 1970, and seconds to 18 places. */
  private static final DecimalType TEXT_TIME = DataTypes.createDecimalType(38, 18);

  KeyColumns(String key, String time, String target, List<String> features, boolean intercept) {
    this(key, time, target, features, intercept, List.of(), Design.DEFAULT_LEVELS, null);
  }

  KeyColumns withoutIntercept() {
    return new KeyColumns(key, time, target, features, false, categories, levels, rowWeight);
  }

  KeyColumns withCategories(List<String> names, int named) {
    return new KeyColumns(
        key, time, target, features, intercept, List.copyOf(names), named, rowWeight);
  }

  KeyColumns withRowWeight(String column) {
    return new KeyColumns(key, time, target, features, intercept, categories, levels, column);
  }

  /** Changes when saved state would mean something else. These hashes are fixed by contract. */
  int fingerprint(StructType observations) {
    String timeType = observations.apply(Observation.TIME).dataType().catalogString();
    return List.of(key, time, timeType, target, features, intercept).hashCode()
        + (rowWeight == null ? 0 : rowWeight.hashCode());
  }

  /** The rows in the layout that {@link Observation} reads. */
  Dataset<Row> observations(Dataset<Row> rows) {
    StructType schema = rows.schema();
    StructField targetField = find(schema, target);
    List<Column> inputs = new ArrayList<>();
    for (String feature : features) {
      StructField field = find(schema, feature);
      if (field.equals(targetField)) {
        throw new IllegalArgumentException("the target '" + target + "' cannot also be a feature");
      }
      inputs.add(number(field));
    }
    Column[] labels =
        categories.stream()
            .map(name -> coalesce(column(find(schema, name)).cast(DataTypes.StringType), lit("")))
            .toArray(Column[]::new);
    return rows.select(
        column(find(schema, key)).as(Observation.KEY),
        column(find(schema, time)).as(Observation.TIME),
        order(find(schema, time)).as(Observation.ORDER),
        array(inputs.toArray(Column[]::new)).cast("array<double>").as(Observation.INPUTS),
        number(targetField).as(Observation.TARGET),
        array(labels).cast("array<string>").as(Observation.LEVELS),
        (rowWeight == null ? lit(1.0) : number(find(schema, rowWeight))).as(Observation.WEIGHT));
  }

  /** The column of this exact name, or else the only one that differs in letter case alone. */
  static StructField find(StructType schema, String name) {
    List<StructField> matches =
        Arrays.stream(schema.fields())
            .filter(field -> field.name().equalsIgnoreCase(name))
            .toList();
    if (matches.size() > 1) {
      matches = matches.stream().filter(field -> field.name().equals(name)).toList();
    }
    if (matches.size() != 1) {
      throw new IllegalArgumentException(
          "expected one column named '"
              + name
              + "' among "
              + String.join(", ", schema.fieldNames()));
    }
    return matches.getFirst();
  }

  /** Quoted, so that a dot in a name such as PT08.S1 is not taken for a nested field. */
  static Column column(StructField field) {
    return new Column('`' + field.name().replace("`", "``") + '`');
  }

  /** NaN stands for a null, and for text that is not a number. */
  private static Column number(StructField field) {
    return switch (field.dataType()) {
      case NumericType _, BooleanType _, StringType _ ->
          coalesce(column(field).try_cast(DataTypes.DoubleType), lit(Double.NaN));
      default -> throw wrongType(field, "numbers");
    };
  }

  /** The time as a long, a double or a decimal, with no digit lost. */
  private static Column order(StructField field) {
    Column time = column(field);
    return switch (field.dataType()) {
      case TimestampType _ -> unix_micros(time);
      case TimestampNTZType _ -> WallClock.micros(time);
      case DateType _ -> unix_date(time).cast(DataTypes.LongType);
      case IntegralType _ -> time.cast(DataTypes.LongType);
      case DecimalType _ -> time;
      case NumericType _ -> time.cast(DataTypes.DoubleType);
      case StringType _ ->
          coalesce(time.try_cast(TEXT_TIME), WallClock.microsOfText(time).cast(TEXT_TIME));
      default -> throw wrongType(field, "timestamps, dates or numbers");
    };
  }

  private static IllegalArgumentException wrongType(StructField field, String wanted) {
    return new IllegalArgumentException(
        "column '%s' is of type %s, but must hold %s: cast it first"
            .formatted(field.name(), field.dataType().simpleString(), wanted));
  }
}
