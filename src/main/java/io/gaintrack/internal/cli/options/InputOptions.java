package io.gaintrack.internal.cli.options;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.TableFormat.IndexRange;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.formats.Tables;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that say how a table is written, for every command that reads one. */
public final class InputOptions {
  @Option(
      names = "--missing",
      paramLabel = "TOKEN",
      description =
          "A cell that means no value, beside empty, NA, NaN, null and ?. A number matches by"
              + " value. May be repeated, or a list.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      converter = DelimiterName.class,
      description = "comma, semicolon, tab, pipe or whitespace (default: detected).")
  private @Nullable Delimiter delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      converter = DecimalMarkName.class,
      description = "point or comma (default: detected).")
  private @Nullable DecimalMark decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = CharsetName.class,
      description = "Such as windows-1251 or Shift_JIS (default: Unicode, else windows-1252).")
  private @Nullable Charset encoding;

  @Option(
      names = "--header-line",
      paramLabel = "N",
      description = "The line that holds the column names (default: detected).")
  private @Nullable Integer headerLine;

  @Option(names = "--no-header", description = "The table has no column names.")
  private boolean noHeader;

  @Option(
      names = "--indices",
      paramLabel = "FIRST-LAST",
      converter = Range.class,
      description = "The feature indices of LIBSVM rows; needed on a pipe.")
  private @Nullable IndexRange indices;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or position, or the file in a zip archive.")
  private @Nullable String sheet;

  @Option(
      names = "--reverse",
      description = "Take the rows from the last to the first, for a file that runs newest first.")
  private boolean reverse;

  /** Whether the path stands for standard input or output. */
  public static boolean isStandardStream(Path file) {
    return file.toString().equals("-") || file.equals(FileRoles.STANDARD_OUTPUT);
  }

  /** Prints each note as a line on standard error. */
  public static Consumer<String> notesTo(PrintWriter err) {
    return note -> err.println("gaintrack: note: " + InputException.printable(note));
  }

  /**
   * Opens the file, or standard input for "-".
   *
   * @param expected column names that the command will ask for
   */
  public Table open(Path file, List<String> expected, Consumer<String> notes) throws IOException {
    return open(file, format(), expected, notes);
  }

  public static Table open(
      Path file, TableFormat format, List<String> expected, Consumer<String> notes)
      throws IOException {
    return isStandardStream(file)
        ? Tables.open("standard input", keptOpen(System.in), format, expected, notes)
        : Tables.open(file, format, expected, notes);
  }

  /** A process that was started without standard input has one of the JVM's own files there. */
  private static InputStream keptOpen(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public void close() {}
    };
  }

  public TableFormat format() {
    if (headerLine != null && noHeader) {
      throw new IllegalArgumentException("give either --header-line or --no-header");
    }
    if (headerLine != null && headerLine < 1) {
      throw new IllegalArgumentException("--header-line counts from 1, but is " + headerLine);
    }
    Integer header = noHeader ? Integer.valueOf(TableFormat.NO_HEADER) : headerLine;
    return new TableFormat(
        delimiter, decimalMark, encoding, header, missing, indices, sheet, reverse);
  }

  static final class DelimiterName implements ITypeConverter<Delimiter> {
    @Override
    public Delimiter convert(String name) {
      return switch (name.toLowerCase(Locale.ROOT)) {
        case "comma", "," -> Delimiter.COMMA;
        case "semicolon", ";" -> Delimiter.SEMICOLON;
        case "tab", "\t", "\\t" -> Delimiter.TAB;
        case "pipe", "|" -> Delimiter.PIPE;
        case "whitespace", "space", " " -> Delimiter.WHITESPACE;
        default ->
            throw new TypeConversionException("give comma, semicolon, tab, pipe or whitespace");
      };
    }
  }

  static final class DecimalMarkName implements ITypeConverter<DecimalMark> {
    @Override
    public DecimalMark convert(String name) {
      return switch (name.toLowerCase(Locale.ROOT)) {
        case "point", "." -> DecimalMark.POINT;
        case "comma", "," -> DecimalMark.COMMA;
        default -> throw new TypeConversionException("give point or comma");
      };
    }
  }

  static final class CharsetName implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException("no encoding is called " + InputException.quote(name));
      }
    }
  }

  static final class Range implements ITypeConverter<IndexRange> {
    @Override
    public IndexRange convert(String text) {
      Matcher range = Pattern.compile("(\\d+)-(\\d+)").matcher(text);
      if (!range.matches()) {
        throw new TypeConversionException("give the first and last index, such as 1-300");
      }
      try {
        return new IndexRange(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)));
      } catch (NumberFormatException e) {
        throw new TypeConversionException("an index is too large");
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }
}
