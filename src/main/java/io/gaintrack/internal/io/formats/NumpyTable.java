package io.gaintrack.internal.io.formats;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.stream.Spool;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A NumPy array, mapped into memory. */
final class NumpyTable extends Table {
  private final Arena arena;
  private final MemorySegment data;
  private final NumpyHeader header;
  private final MissingValues missing;
  private final boolean swapped;
  private final long rowStride;
  private final long columnStride;
  private long row = -1;
  private long taken;
  private boolean backward;

  private NumpyTable(
      Source source,
      Arena arena,
      MemorySegment file,
      NumpyHeader header,
      TableFormat format,
      Consumer<String> notes) {
    super(source, NumberedNames.byPosition(header.columns()), notes);
    this.arena = arena;
    this.header = header;
    data = file.asSlice(header.dataOffset());
    missing = new MissingValues(format.missing());
    swapped = header.bigEndian() != (ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN);
    rowStride = header.itemSize() * (header.columnMajor() ? 1L : header.columns());
    columnStride = header.itemSize() * (header.columnMajor() ? header.rows() : 1L);
  }

  static NumpyTable open(Source source, TableFormat format, Consumer<String> notes)
      throws IOException {
    Path path = source.asFile();
    Arena arena = Arena.ofShared();
    try (FileChannel channel = FileChannel.open(path)) {
      MemorySegment file = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
      return new NumpyTable(
          source, arena, file, NumpyHeader.read(file, source.name()), format, notes);
    } catch (Throwable e) {
      arena.close();
      throw e;
    }
  }

  @Override
  public boolean next() {
    taken = Math.min(taken + 1, header.rows() + 1);
    row = backward ? header.rows() - taken : taken - 1;
    return taken <= header.rows();
  }

  @Override
  protected void readBackward(Spool unused) {
    backward = true;
  }

  @Override
  public double number(int column) {
    double value = element(row * rowStride + column * columnStride);
    if (Double.isInfinite(value)) {
      String token = value > 0 ? "inf" : "-inf";
      if (missing.contains(token)) {
        return Double.NaN;
      }
      throw notANumber(
          column, "the value is infinite; if it stands for none, give --missing=" + token);
    }
    boolean single = header.type() == 'f' && header.itemSize() == Float.BYTES;
    boolean absent = single ? missing.containsRounded((float) value) : missing.contains(value);
    return absent ? Double.NaN : value;
  }

  private double element(long offset) {
    int size = header.itemSize();
    int unusedBits = Long.SIZE - Byte.SIZE * size;
    long bits =
        switch (size) {
          case Long.BYTES -> data.get(JAVA_LONG_UNALIGNED, offset);
          case Integer.BYTES -> data.get(JAVA_INT_UNALIGNED, offset);
          case Short.BYTES -> data.get(JAVA_SHORT_UNALIGNED, offset);
          default -> data.get(JAVA_BYTE, offset);
        };
    if (swapped) {
      bits = Long.reverseBytes(bits) >> unusedBits;
    }
    if (header.type() == 'f') {
      return switch (size) {
        case Double.BYTES -> Double.longBitsToDouble(bits);
        case Float.BYTES -> Float.intBitsToFloat((int) bits);
        default -> Float.float16ToFloat((short) bits);
      };
    }
    if (header.type() == 'i') {
      return (double) bits;
    }
    long unsigned = bits << unusedBits >>> unusedBits;
    // Halving keeps the lowest bit, so that the one rounding still sees it.
    return unsigned >= 0 ? (double) unsigned : 2 * (double) (unsigned >>> 1 | (unsigned & 1));
  }

  @Override
  public String text(int column) {
    return CsvWriter.format(number(column));
  }

  @Override
  public String place() {
    return name() + ", row " + (row + 1);
  }

  @Override
  public double progress() {
    return (double) taken / (header.rows() + 1.0);
  }

  @Override
  public void close() throws IOException {
    arena.close();
    super.close();
  }
}
