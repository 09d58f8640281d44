package io.gaintrack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags that name the input of {@link TrackJob}, and how it is read. */
final class InputFiles {
  private static final String MALFORMED = "_gaintrack_malformed";

  @Parameters(paramLabel = "INPUT", description = "A file, or a directory of files.")
  private String path = "";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "parquet (default), csv, json or orc.")
  private String format = "parquet";

  @Option(
      names = "--option",
      paramLabel = "K=V",
      description = "An option of Spark's reader, such as sep=';'.")
  private Map<String, String> givenOptions = new LinkedHashMap<>();

  String path() {
    return path;
  }

  /**
   * A CSV line with too many or too few cells has them under the wrong names. It loses its value of
   * {@code feature}, so that it is skipped.
   */
  Dataset<Row> read(SparkSession spark, boolean streaming, String feature) {
    Map<String, String> options = options();
    StructType found = spark.read().format(format).options(options).load(path).schema();
    StructType schema = isCsv() ? found.add(MALFORMED, DataTypes.StringType) : found;
    Dataset<Row> rows =
        streaming
            ? spark.readStream().format(format).options(options).schema(schema).load(path)
            : spark.read().format(format).options(options).schema(schema).load(path);
    if (!isCsv()) {
      return rows;
    }
    StructField field = KeyColumns.find(found, feature);
    return rows.withColumn(field.name(), when(col(MALFORMED).isNull(), KeyColumns.column(field)))
        .drop(MALFORMED);
  }

  /** Text formats are read as text, so that neither a stray word nor a key like 007 is misread. */
  private Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    // A stream would ignore, in silence, a new file dated a week before the newest that it has
    // seen.
    options.put("maxFileAge", "1000000d");
    if (isCsv()) {
      options.put("header", "true");
      // RFC 4180 doubles a quote, where Spark expects a backslash before it.
      options.put("escape", "\"");
      options.put("enforceSchema", "false");
      options.put("columnPruning", "false");
      options.put("columnNameOfCorruptRecord", MALFORMED);
    } else if (format.equalsIgnoreCase("json")) {
      options.put("primitivesAsString", "true");
    }
    if (isCsv() || format.equalsIgnoreCase("json")) {
      // For times that the reader is told to parse itself.
      options.put("timeZone", "UTC");
    }
    options.putAll(givenOptions);
    return options;
  }

  private boolean isCsv() {
    return format.equalsIgnoreCase("csv");
  }
}
