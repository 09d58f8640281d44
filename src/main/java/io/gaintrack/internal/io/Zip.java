package io.gaintrack.internal.io;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.stream.Metered;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip archive: a workbook, or the wrapping of one table. */
final class Zip implements Closeable {
  /** What comes along with a table: hidden files, macOS's forks, and papers about it. */
  private static final Pattern COMPANION =
      Pattern.compile(
          "(?is)__MACOSX/.*|(.*/)?(\\..*|(read_?me|licen[cs]e|metadata)[^/]*)|.*\\.(pdf|md|html?|docx?|png|jpg|xml)");

  private final String name;
  private final Metered raw;
  private final long size;
  private final ZipFile archive;
  private final List<ZipArchiveEntry> files = new ArrayList<>();

  /**
   * @param size the bytes that the user gave, against which the unpacked ones are limited
   */
  Zip(String name, Path file, Metered raw, long size) {
    this.name = name;
    this.raw = raw;
    this.size = size;
    try {
      archive = ZipFile.builder().setPath(file).get();
    } catch (IOException | RuntimeException e) {
      throw new InputException(name, "the zip data is damaged or cut short", e);
    }
    for (ZipArchiveEntry entry : Collections.list(archive.getEntries())) {
      if (!entry.isDirectory()) {
        files.add(entry);
      }
    }
  }

  private boolean holds(String ending) {
    return files.stream().anyMatch(file -> file.getName().endsWith(ending));
  }

  boolean isWorkbook() {
    return holds("[Content_Types].xml") && !holds("workbook.bin") && !holds("document.xml");
  }

  /** The workbook reader checks neither sums nor sizes, so every part is unpacked once here. */
  void checkAll() throws IOException {
    long total = 0;
    for (ZipArchiveEntry file : files) {
      try (InputStream part = open(file)) {
        long bytes = part.transferTo(OutputStream.nullOutputStream());
        total += bytes;
        Limits.checkUnpacked(name, total, size);
        if (bytes > Limits.SHARED_TEXT_BYTES && file.getName().endsWith("trings.xml")) {
          throw new InputException(
              name,
              "its distinct texts take more than the limit of %s MiB; save the sheet as CSV"
                  .formatted(Limits.SHARED_TEXT_BYTES >> 20));
        }
      }
    }
  }

  /** The file of that name or, with none given, the only one that may be a table. */
  InputStream openTable(@Nullable String wanted, Consumer<String> notes) throws IOException {
    if (holds("[Content_Types].xml") || holds("META-INF/manifest.xml")) {
      throw new InputException(
          name, "this is an office file, but no xlsx workbook; save its table as xlsx or CSV");
    }
    List<ZipArchiveEntry> tables = new ArrayList<>(files);
    if (wanted != null) {
      tables.removeIf(file -> !("/" + file.getName()).endsWith("/" + wanted));
    } else if (files.size() > 1) {
      tables.removeIf(file -> COMPANION.matcher(file.getName()).matches());
    }
    if (files.isEmpty()) {
      throw new InputException(name, "the zip archive is empty");
    }
    if (tables.size() != 1) {
      throw new InputException(
          name,
          "the zip archive holds "
              + ColumnNames.listed(files.stream().map(ZipArchiveEntry::getName).toList())
              + "; --sheet chooses one of them");
    }
    if (files.size() > 1 && wanted == null) {
      notes.accept("reading " + quote(tables.getFirst().getName()) + " from the zip archive");
    }
    return open(tables.getFirst());
  }

  private InputStream open(ZipArchiveEntry file) throws IOException {
    if (file.getGeneralPurposeBit().usesEncryption()) {
      throw new InputException(name, "the zip archive has a password; unpack it");
    }
    return new Unpacked(name, "zip", raw, () -> size, () -> checked(file));
  }

  private InputStream checked(ZipArchiveEntry file) throws IOException {
    return new CheckedInputStream(archive.getInputStream(file), new CRC32()) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        if (count < 0 && getChecksum().getValue() != file.getCrc()) {
          throw new ZipException("wrong checksum");
        }
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}
