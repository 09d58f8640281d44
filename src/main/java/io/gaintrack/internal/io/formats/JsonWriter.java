package io.gaintrack.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;

/** Writes one JSON object for each row, on a line of its own. */
public final class JsonWriter implements RowWriter {
  private static final int BUFFERED_CHARACTERS = 1 << 15;

  private final OutputStream out;
  private final boolean inArray;
  private final StringBuilder pending = new StringBuilder();
  private final List<String> names = new ArrayList<>();

  /** Each name, quoted and with its colon; null until the first row has ended. */
  private @Nullable List<String> keys;

  private int column;
  private boolean anyRow;

  /**
   * @param inArray whether the objects stand in one array; otherwise they are JSON Lines
   */
  public JsonWriter(OutputStream out, boolean inArray) {
    this.out = out;
    this.inArray = inArray;
  }

  private static StringBuilder appendQuoted(StringBuilder json, String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
    return json.append('"');
  }

  private StringBuilder member() {
    if (column == 0 && inArray) {
      pending.append(anyRow ? ",\n" : "[\n");
    }
    return pending
        .append(column == 0 ? '{' : ',')
        .append(Objects.requireNonNull(keys).get(column++));
  }

  @Override
  public RowWriter number(double value) {
    member().append(Double.isFinite(value) ? CsvWriter.format(value) : "null");
    return this;
  }

  @Override
  public RowWriter text(String text) {
    if (keys == null) {
      names.add(text);
    } else {
      appendQuoted(member(), text);
    }
    return this;
  }

  @Override
  public void endRow() throws IOException {
    if (keys == null) {
      keys =
          NumberedNames.distinct(names).stream()
              .map(name -> appendQuoted(new StringBuilder(), name) + ":")
              .toList();
      return;
    }
    pending.append(inArray ? "}" : "}\n");
    column = 0;
    anyRow = true;
    if (pending.length() >= BUFFERED_CHARACTERS) {
      flush();
    }
  }

  @Override
  public void finish() throws IOException {
    if (inArray) {
      pending.append(anyRow ? "\n]\n" : "[]\n");
    }
    flush();
  }

  @Override
  public void flush() throws IOException {
    byte[] bytes = pending.toString().getBytes(UTF_8);
    pending.setLength(0);
    out.write(bytes);
    out.flush();
  }
}
