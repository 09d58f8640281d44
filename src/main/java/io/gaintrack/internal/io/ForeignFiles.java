package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;

import java.util.Map;

/** Names the files that people take for tables, and that cannot be read as one. */
public final class ForeignFiles {
  private static final String UNPACK = "; unpack it";
  private static final String CONVERT = "; save its table as CSV";
  private static final int TAR_MAGIC_AT = 256;
  private static final String TAR_MAGIC = "\0ustar";

  private static final Map<String, String> BY_SIGNATURE =
      Map.ofEntries(
          entry("7z\u00bc\u00af", "a 7-Zip archive" + UNPACK),
          entry("Rar!\u001a", "a RAR archive" + UNPACK),
          entry(
              "\u00d0\u00cf\u0011\u00e0",
              "an xls workbook, or one with a password; save it as plain xlsx or CSV"),
          entry("ARROW1\0", "an Arrow or Feather file" + CONVERT),
          entry("\u0089HDF", "an HDF5 file" + CONVERT),
          entry("SQLite f", "an SQLite database" + CONVERT),
          entry("%PDF-", "a PDF document" + CONVERT),
          entry("<!DOCTYP", "an HTML page" + CONVERT),
          entry("<!doctyp", "an HTML page" + CONVERT),
          entry("<?xml", "XML" + CONVERT),
          entry("\u0089GAINTR", "a saved model, which goes after --model or --resume"));

  private ForeignFiles() {}

  /** {@code head} is the file's first bytes, one character each. */
  static void refuseBySignature(String name, String head) {
    for (var foreign : BY_SIGNATURE.entrySet()) {
      if (head.startsWith(foreign.getKey())) {
        throw new InputException(name, "this is " + foreign.getValue());
      }
    }
  }

  /** A tar archive of tables is text but for its headers, so it could pass for one. */
  public static void refuseTar(LineBuffer start) {
    if (start.limit > TAR_MAGIC_AT + TAR_MAGIC.length()
        && new String(start.bytes, TAR_MAGIC_AT, TAR_MAGIC.length(), ISO_8859_1)
            .equals(TAR_MAGIC)) {
      throw new InputException(start.name(), "this is a tar archive" + UNPACK);
    }
  }
}
