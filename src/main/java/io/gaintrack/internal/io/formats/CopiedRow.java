package io.gaintrack.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.CsvWriter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A typed row that outlives its reader's move to the next. Cells beyond its width are empty. */
final class CopiedRow implements TypedRow {
  private final double[] numbers;

  /** Null where the text is just the number's. */
  private final @Nullable String[] texts;

  private CopiedRow(int width) {
    numbers = new double[width];
    texts = new String[width];
  }

  static CopiedRow of(TypedRow row, int width) {
    var copy = new CopiedRow(width);
    for (int column = 0; column < width; column++) {
      double number = row.number(column);
      copy.numbers[column] = number;
      copy.texts[column] = isShort(number) ? null : row.text(column);
    }
    return copy;
  }

  /** Whether the number gives back its text. A time in nanoseconds has too many digits. */
  private static boolean isShort(double number) {
    return Math.abs(number) < 1e15;
  }

  static CopiedRow read(ByteBuffer bytes) {
    var row = new CopiedRow(bytes.getInt());
    for (int column = 0; column < row.numbers.length; column++) {
      row.numbers[column] = bytes.getDouble();
      if (!isShort(row.numbers[column])) {
        byte[] text = new byte[bytes.getInt()];
        bytes.get(text);
        row.texts[column] = new String(text, UTF_8);
      }
    }
    return row;
  }

  /** The bytes that {@link #read} takes, up to the buffer's position. */
  ByteBuffer write() {
    int size = Integer.BYTES;
    for (String text : texts) {
      size += Double.BYTES + (text == null ? 0 : Integer.BYTES + 3 * text.length());
    }
    ByteBuffer bytes = ByteBuffer.allocate(size).putInt(numbers.length);
    for (int column = 0; column < numbers.length; column++) {
      bytes.putDouble(numbers[column]);
      String text = texts[column];
      if (text != null) {
        byte[] encoded = text.getBytes(UTF_8);
        bytes.putInt(encoded.length).put(encoded);
      }
    }
    return bytes;
  }

  @Override
  public double number(int column) {
    return column < numbers.length ? numbers[column] : Double.NaN;
  }

  @Override
  public String text(int column) {
    String text = column < texts.length ? texts[column] : "";
    return text == null ? CsvWriter.format(numbers[column]) : text;
  }
}
