package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.cli.options.InputOptions;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Prints each note once on standard error, and keeps them for a report. */
public final class Notes implements Consumer<String> {
  private final Consumer<String> printer;
  private final List<String> all = new ArrayList<>();

  public Notes(PrintWriter err) {
    printer = InputOptions.notesTo(err);
  }

  @Override
  public void accept(String note) {
    if (!all.contains(note)) {
      all.add(note);
      printer.accept(note);
    }
  }

  public List<String> all() {
    return List.copyOf(all);
  }
}
