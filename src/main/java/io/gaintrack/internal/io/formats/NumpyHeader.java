package io.gaintrack.internal.io.formats;

import static io.gaintrack.internal.io.InputException.quote;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import java.lang.foreign.MemorySegment;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a .npy file, format versions 1 to 3.
 *
 * @param type NumPy's letter: f for float, i for signed, u for unsigned, b for boolean
 * @param itemSize the bytes of one element
 */
record NumpyHeader(
    char type,
    int itemSize,
    boolean bigEndian,
    boolean columnMajor,
    long rows,
    int columns,
    long dataOffset) {
  private static final int VERSION_AT = 6;
  private static final int LENGTH_AT = 8;
  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("'descr': *'([<>|])(f[248]|[iu][1248]|b1)'");
  private static final Pattern ORDER = Pattern.compile("'fortran_order': *(True|False)");
  private static final Pattern SHAPE =
      Pattern.compile("'shape': *\\((\\d{1,18})L?, *(?:(\\d{1,18})L?,? *)?\\)");

  static NumpyHeader read(MemorySegment file, String name) {
    if (file.byteSize() < LENGTH_AT + Integer.BYTES) {
      throw new InputException(name, "the NumPy header is cut short");
    }
    int version = file.get(JAVA_BYTE, VERSION_AT);
    if (version < 1 || version > 3) {
      throw new InputException(name, "NumPy format version " + version + " is not one of 1 to 3");
    }
    int textAt = LENGTH_AT + (version == 1 ? Short.BYTES : Integer.BYTES);
    long length = 0;
    for (int at = textAt - 1; at >= LENGTH_AT; at--) {
      length = length << Byte.SIZE | Byte.toUnsignedInt(file.get(JAVA_BYTE, at));
    }
    if (length > LONGEST || textAt + length > file.byteSize()) {
      throw new InputException(name, "the NumPy header is damaged or cut short");
    }
    String text = new String(file.asSlice(textAt, length).toArray(JAVA_BYTE), ISO_8859_1);
    Matcher type = find(TYPE, text, name, "hold floats, integers or booleans");
    Matcher shape = find(SHAPE, text, name, "have one or two dimensions");
    Matcher order = find(ORDER, text, name, "state its order");
    long columns = shape.group(2) == null ? 1 : Long.parseLong(shape.group(2));
    if (columns == 0) {
      throw new InputException(name, "the array has no columns");
    }
    Limits.checkFeatures((double) columns, name, "its width", "Should it be transposed?");
    var header =
        new NumpyHeader(
            type.group(2).charAt(0),
            type.group(2).charAt(1) - '0',
            type.group(1).equals(">"),
            order.group(1).equals("True"),
            Long.parseLong(shape.group(1)),
            (int) columns,
            textAt + length);
    header.checkSize(file.byteSize(), name);
    return header;
  }

  private static Matcher find(Pattern pattern, String text, String name, String requirement) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.find()) {
      throw new InputException(
          name, "the array must " + requirement + ", but its header is " + quote(text.strip()));
    }
    return matcher;
  }

  private void checkSize(long fileSize, String name) {
    long rowSize = (long) columns * itemSize;
    long dataSize = fileSize - dataOffset;
    if (dataSize / rowSize != rows || dataSize % rowSize != 0) {
      throw new InputException(
          name,
          String.format(
              Locale.ROOT,
              "the file is %s: its header promises %d rows of %d bytes, and %d bytes follow",
              dataSize / rowSize < rows ? "cut short" : "more than one array",
              rows,
              rowSize,
              dataSize));
    }
  }
}
