package io.gaintrack.internal.io.formats;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.cell.TypedNumber;
import io.gaintrack.internal.io.stream.Metered;
import io.gaintrack.internal.io.stream.Unfenced;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * The records of JSON Lines, of an array, or of an array in an object that wraps it. A nested value
 * is a column named by its path, such as {@code wind.speed} or {@code x.0}.
 */
final class JsonRows implements TypedRows {
  /** An object that is longer than this, and holds records, is taken to wrap them. */
  private static final int LONGEST_LINE = 1 << 20;

  /** With small reads, C2 inlines all the layers of the source, and takes 15 MB more to do it. */
  private static final int BUFFER_BYTES = 1 << 17;

  private static final int LONGEST_NAME = 1000;
  private static final String NOT_RECORDS =
      "The JSON must hold one record for each row, as pandas writes with orient=\"records\"";

  /** A path into the records, and its column once a value has stood there. */
  private static final class Field {
    final String path;
    final Map<String, Field> members = new HashMap<>();
    int column = -1;

    Field(String path) {
      this.path = path;
    }
  }

  private final Source source;
  private final Consumer<String> notes;
  private final Metered fed;
  private final JsonParser json;
  private final Field root = new Field("");
  private final List<String> names = new ArrayList<>();
  private int fields;
  private boolean namesFixed;
  private boolean notedLateField;
  private double[] numbers = new double[16];
  private @Nullable String[] texts = new String[16];

  /** How deep the records stand: 0 for JSON Lines. */
  private int depth;

  private boolean started;

  /** In an object that wraps the records, the tokens before the first of them; else 0. */
  private final long wrapping;

  private long record;

  JsonRows(Source source, Consumer<String> notes) throws IOException {
    this.source = source;
    this.notes = notes;
    JsonFactory factory =
        JsonFactory.builder()
            // Python writes NaN and Infinity.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_RS_CONTROL_CHAR)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .disable(TokenStreamFactory.Feature.CHARSET_DETECTION)
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.JSON_DEPTH)
                    .maxStringLength(Limits.QUOTED_CELL_BYTES)
                    .build())
            .build();
    var in = new BufferedInputStream(new Unfenced(source.bytes()), BUFFER_BYTES);
    try {
      in.mark(4 * LONGEST_LINE);
      try (JsonParser trial = factory.createParser(ObjectReadContext.empty(), in)) {
        wrapping = wrapping(trial);
      }
      in.reset();
      in.mark(0);
      fed = new Metered(in);
      json = factory.createParser(ObjectReadContext.empty(), fed);
    } catch (JacksonException e) {
      throw refusal(e);
    }
  }

  /** Looks for the longest array of objects in the first value, if that is an object and alone. */
  private static long wrapping(JsonParser json) {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      return 0;
    }
    long best = 0;
    long longest = 0;
    long open = 0;
    int openDepth = 0;
    JsonToken last = JsonToken.START_OBJECT;
    for (long before = 1; !json.streamReadContext().inRoot(); before++) {
      if (json.currentLocation().getByteOffset() > LONGEST_LINE) {
        return best;
      }
      JsonToken token = json.nextToken();
      json.finishToken();
      int depth = json.streamReadContext().getNestingDepth();
      if (open == 0 && last == JsonToken.START_ARRAY && token == JsonToken.START_OBJECT) {
        open = before;
        openDepth = depth - 1;
      } else if (depth < openDepth) {
        open = 0;
      }
      if (open > 0 && before - open >= longest) {
        longest = before - open;
        best = open;
      }
      last = token;
    }
    return best > 0 && json.nextToken() == null ? best : 0;
  }

  @Override
  public boolean next() throws IOException {
    try {
      JsonToken token = started ? json.nextToken() : firstRecord();
      started = true;
      while (token == JsonToken.END_ARRAY) {
        token = afterRecords();
      }
      if (token == null) {
        return false;
      }
      record++;
      if (!token.isStructStart()) {
        throw new InputException(place(), "this is a lone value, and not an object or an array");
      }
      Arrays.fill(numbers, 0, names.size(), Double.NaN);
      Arrays.fill(texts, 0, names.size(), null);
      readValue(token, root);
      if (record == 1 && token == JsonToken.START_ARRAY && holdsOnlyWords()) {
        IntStream.range(0, names.size()).forEach(column -> names.set(column, text(column).strip()));
        notes.accept(place() + " holds only words, and is taken as the header");
        return next();
      }
      return true;
    } catch (JacksonException e) {
      throw refusal(e);
    }
  }

  private boolean holdsOnlyWords() {
    return !names.isEmpty()
        && IntStream.range(0, names.size())
            .mapToObj(this::text)
            .allMatch(
                cell ->
                    !cell.isEmpty() && !cell.equals("NaN") && TypedNumber.numberIn(cell) == null);
  }

  private @Nullable JsonToken firstRecord() {
    JsonToken token = json.nextToken();
    if (wrapping > 0) {
      for (long i = 0; i < wrapping; i++) {
        token = json.nextToken();
      }
      depth = json.streamReadContext().getNestingDepth() - 1;
      String pointer = json.streamReadContext().getParent().getParent().pathAsPointer().toString();
      notes.accept(
          "reading the records of " + quote(pointer.substring(1)) + ", and passing over the rest");
      return token;
    }
    depth = token == JsonToken.START_ARRAY ? 1 : 0;
    return depth == 0 ? token : json.nextToken();
  }

  /** Checks the rest of the document. Arrays of records may stand end to end. */
  private @Nullable JsonToken afterRecords() {
    while (!json.streamReadContext().inRoot()) {
      json.nextToken();
    }
    JsonToken token = json.nextToken();
    if (token != null && (depth != 1 || token != JsonToken.START_ARRAY)) {
      throw new InputException(
          source.name() + ", line " + json.currentTokenLocation().getLineNr(),
          "more JSON follows the records");
    }
    return token == null ? null : json.nextToken();
  }

  private void readValue(JsonToken token, Field field) {
    if (!token.isStructStart()) {
      readCell(token, field);
      return;
    }
    int index = 0;
    for (JsonToken next = json.nextToken(); !next.isStructEnd(); next = json.nextToken()) {
      boolean named = next == JsonToken.PROPERTY_NAME;
      Field member = member(field, named ? json.currentName() : Integer.toString(index++), named);
      JsonToken value = named ? json.nextToken() : next;
      if (member == null) {
        json.skipChildren();
      } else {
        readValue(value, member);
      }
    }
  }

  private @Nullable Field member(Field parent, String key, boolean named) {
    Field member = parent.members.get(key);
    if (member != null) {
      return member;
    }
    // The cells of a record that is an array are known by position.
    String path = parent != root ? parent.path + "." + key : named ? key.strip() : "";
    if (namesFixed) {
      noteLate(path);
      return null;
    }
    if (++fields > Limits.JSON_FIELDS || path.length() > LONGEST_NAME) {
      throw new InputException(
          place(),
          "more than the limit of %s fields, or of %s characters in a name. %s"
              .formatted(Limits.JSON_FIELDS, LONGEST_NAME, NOT_RECORDS));
    }
    member = new Field(path);
    parent.members.put(key, member);
    return member;
  }

  private void noteLate(String path) {
    if (!notedLateField) {
      notedLateField = true;
      notes.accept(
          place() + ": " + quote(path) + " is not in the first records; such fields are left out");
    }
  }

  private void readCell(JsonToken token, Field field) {
    if (field.column < 0) {
      if (namesFixed) {
        if (token != JsonToken.VALUE_NULL) {
          noteLate(field.path);
        }
        return;
      }
      addColumn(field);
    }
    if (texts[field.column] != null) {
      throw new InputException(place(), quote(field.path) + " stands twice");
    }
    texts[field.column] = token == JsonToken.VALUE_NULL ? "" : json.getString();
    // As a whole number, -0 would lose its sign.
    numbers[field.column] =
        !token.isNumeric()
            ? Double.NaN
            : "-0".equals(texts[field.column]) ? -0.0 : json.getDoubleValue();
  }

  private void addColumn(Field field) {
    field.column = names.size();
    names.add(field.path);
    if (field.column == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * field.column);
      texts = Arrays.copyOf(texts, 2 * field.column);
    }
  }

  private String place() {
    return source.name() + ", record " + record;
  }

  private RuntimeException refusal(JacksonException failure) throws IOException {
    if (failure instanceof JacksonIOException e) {
      throw e.getCause();
    }
    TokenStreamLocation at = failure.getLocation();
    String place =
        at == null || at.getLineNr() < 1
            ? source.name()
            : source.name() + ", line " + at.getLineNr();
    String cause = String.valueOf(failure.getOriginalMessage());
    if (failure instanceof StreamConstraintsException) {
      return new InputException(
          place,
          cause.contains("depth")
              ? "the JSON is nested deeper than the limit of " + Limits.JSON_DEPTH
              : "a value or name in the JSON is too long; the limit for a text is 1 MiB",
          failure);
    }
    if (cause.startsWith("Invalid UTF-8")) {
      return new InputException(
          place,
          "the JSON is not UTF-8; name its encoding, as in --encoding windows-1252",
          failure);
    }
    String brief =
        cause
            .replaceFirst(" \\(code [^)]*\\)", "")
            .replaceFirst("(?s) \\((start marker|for \\w+ starting|consider).*|: enable `.*", "");
    return new InputException(
        place, "the JSON is damaged or cut short: " + InputException.printable(brief), failure);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void fixNames(boolean ended) {
    namesFixed = true;
    boolean byColumn = root.members.values().stream().allMatch(field -> field.members.size() > 1);
    if (ended && record == 1 && depth == 0 && byColumn && !names.isEmpty()) {
      throw new InputException(
          source.name(), "this is one object of whole columns. " + NOT_RECORDS);
    }
  }

  @Override
  public boolean isReadyBy(long nanoTime) throws IOException {
    // An array is no live stream. Of JSON Lines, more than a line end may be in the parser's
    // buffer.
    return depth > 0
        || fed.available() > 0
        || fed.count() - json.currentLocation().getByteOffset() > 2
        || source.isReadyBy(nanoTime);
  }

  @Override
  public double number(int column) {
    return numbers[column];
  }

  @Override
  public String text(int column) {
    return Objects.requireNonNullElse(texts[column], "");
  }

  @Override
  public void close() {
    json.close();
  }
}
