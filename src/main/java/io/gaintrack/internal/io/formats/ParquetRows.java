package io.gaintrack.internal.io.formats;

import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.reader.ColumnReaders;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.ColumnSchema;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Source;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The rows of a Parquet file, decoded a batch at a time. */
final class ParquetRows implements TypedRows {
  private static final int BATCH_CELLS = 1 << 16;
  private static final int FEWEST_BATCH_ROWS = 64;

  /** The library reports its set-up. A logger keeps its level only while it is referred to. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  private final String name;
  private final ParquetFileReader file;
  private final ColumnReaders batches;
  private final List<String> names = new ArrayList<>();
  private final ParquetColumn[] columns;
  private int batchRows;
  private int index;
  private long taken;

  private ParquetRows(String name, ParquetFileReader file, Consumer<String> notes) {
    this.name = name;
    this.file = file;
    List<String> lists = new ArrayList<>();
    for (ColumnSchema column : file.getFileSchema().getColumns()) {
      if (column.maxRepetitionLevel() == 0) {
        names.add(column.fieldPath().toString());
      } else if (!lists.contains(column.fieldPath().topLevelName())) {
        lists.add(column.fieldPath().topLevelName());
      }
    }
    if (!lists.isEmpty()) {
      notes.accept("columns of lists or maps are left out: " + ColumnNames.listed(lists));
    }
    if (names.isEmpty()) {
      throw new InputException(name, "it has no column of single values");
    }
    refuseOtherCodecs();
    batches =
        file.buildColumnReaders(
                lists.isEmpty()
                    ? ColumnProjection.all()
                    : ColumnProjection.columns(names.toArray(String[]::new)))
            .batchSize(Math.max(FEWEST_BATCH_ROWS, BATCH_CELLS / names.size()))
            .build();
    columns = new ParquetColumn[names.size()];
    Arrays.setAll(columns, i -> new ParquetColumn(batches.getColumnReader(i)));
  }

  static ParquetRows open(Source source, Consumer<String> notes) throws IOException {
    LIBRARY_LOG.setLevel(Level.SEVERE);
    var bytes = new ParquetBytes(source.asFile());
    source.alsoClose(bytes);
    ParquetFileReader file;
    try {
      file = ParquetFileReader.open(bytes);
    } catch (IOException | RuntimeException e) {
      throw unreadable(source.name(), e);
    }
    try {
      return new ParquetRows(source.name(), file, notes);
    } catch (RuntimeException e) {
      file.close();
      throw e instanceof InputException ? e : unreadable(source.name(), e);
    }
  }

  private void refuseOtherCodecs() {
    for (var group : file.getFileMetaData().rowGroups()) {
      for (var chunk : group.columns()) {
        CompressionCodec codec = chunk.metaData().codec();
        if (codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO) {
          throw new InputException(
              name, "it is packed with " + codec + "; save it with Snappy, gzip, Zstandard or LZ4");
        }
      }
    }
  }

  private static InputException unreadable(String place, Exception failure) {
    boolean encrypted =
        String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("encrypt");
    return new InputException(
        place,
        "the Parquet data is " + (encrypted ? "encrypted" : "damaged or cut short"),
        failure);
  }

  @Override
  public boolean next() {
    try {
      for (index++; index >= batchRows; index = 0) {
        if (!batches.nextBatch()) {
          if (taken != count()) {
            throw new IllegalStateException(taken + " rows of " + count());
          }
          return false;
        }
        batchRows = batches.getRecordCount();
        for (ParquetColumn column : columns) {
          column.load(batchRows);
        }
      }
    } catch (RuntimeException e) {
      throw unreadable(name, e);
    }
    taken++;
    return true;
  }

  @Override
  public double number(int column) {
    return columns[column].number(index);
  }

  @Override
  public String text(int column) {
    try {
      return columns[column].text(index);
    } catch (DateTimeException | IndexOutOfBoundsException e) {
      throw unreadable(name + ", row " + taken, e);
    }
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean isSingle(int column) {
    return columns[column].isSingle();
  }

  @Override
  public long count() {
    return file.getFileMetaData().numRows();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      batches.close();
    }
  }
}
