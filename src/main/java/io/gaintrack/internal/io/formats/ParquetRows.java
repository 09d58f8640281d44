package io.gaintrack.internal.io.formats;

import dev.hardwood.internal.reader.HardwoodContextImpl;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.schema.ColumnSchema;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The rows of a Parquet file, decoded a page at a time. */
final class ParquetRows implements TypedRows {
  /** A little more than the launcher's young heap. */
  private static final long SPARE_HEAP_BYTES = 18 << 20;

  /** The library reports its set-up. A logger keeps its level only while it is referred to. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("dev.hardwood");

  private final String name;
  private final ParquetFileReader file;
  private final List<String> names = new ArrayList<>();
  private final ParquetColumn[] columns;
  private long taken;
  private long collectAbove = usedHeap() + SPARE_HEAP_BYTES;

  private ParquetRows(ParquetBytes bytes, HardwoodContextImpl codecs, Consumer<String> notes)
      throws IOException {
    name = bytes.name();
    file = ParquetFileReader.open(bytes, codecs);
    List<RowGroup> groups = file.getFileMetaData().rowGroups();
    if (groups.stream().anyMatch(group -> group.numRows() < 0)
        || groups.stream().mapToLong(RowGroup::numRows).sum() != count()) {
      throw new IOException("the row groups do not add up to " + count() + " rows");
    }
    List<ParquetColumn> single = new ArrayList<>();
    List<String> lists = new ArrayList<>();
    for (ColumnSchema column : file.getFileSchema().getColumns()) {
      if (column.maxRepetitionLevel() == 0) {
        names.add(column.fieldPath().toString());
        single.add(new ParquetColumn(column, new ParquetPages(bytes, codecs, column, groups)));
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
    columns = single.toArray(ParquetColumn[]::new);
  }

  static ParquetRows open(Source source, Consumer<String> notes) throws IOException {
    LIBRARY_LOG.setLevel(Level.SEVERE);
    var bytes = new ParquetBytes(source.name(), source.asFile());
    source.alsoClose(bytes);
    var codecs = HardwoodContextImpl.create(1);
    source.alsoClose(codecs::close);
    try {
      return new ParquetRows(bytes, codecs, notes);
    } catch (IOException | RuntimeException e) {
      throw unreadable(source.name(), e);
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
    if (failure instanceof InputException named) {
      return named;
    }
    boolean encrypted =
        String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("encrypt");
    return new InputException(
        place,
        "the Parquet data is " + (encrypted ? "encrypted" : "damaged or cut short"),
        failure);
  }

  @Override
  public boolean next() {
    if (taken == count()) {
      return false;
    }
    try {
      for (ParquetColumn column : columns) {
        if (column.next()) {
          collectSpentPages();
        }
      }
    } catch (IOException | RuntimeException e) {
      throw unreadable(name, e);
    }
    taken++;
    return true;
  }

  /**
   * A dictionary, and a page that a young collection meets half decoded, end up in the old heap.
   * The serial collector would let those gather until the heap is at its limit.
   */
  private void collectSpentPages() {
    if (usedHeap() > collectAbove) {
      System.gc();
      collectAbove = usedHeap() + SPARE_HEAP_BYTES;
    }
  }

  private static long usedHeap() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Override
  public double number(int column) {
    try {
      return columns[column].number();
    } catch (RuntimeException e) {
      throw unreadable(name + ", row " + taken, e);
    }
  }

  @Override
  public String text(int column) {
    try {
      return columns[column].text();
    } catch (RuntimeException e) {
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
    file.close();
  }
}
