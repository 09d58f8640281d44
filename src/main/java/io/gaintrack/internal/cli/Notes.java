package io.gaintrack.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Prints each note once on standard error, and keeps them for a report. */
final class Notes implements Consumer<String> {
  private final Consumer<String> printer;
  private final List<String> all = new ArrayList<>();

  Notes(PrintWriter err) {
    printer = InputOptions.notesTo(err);
  }

  @Override
  public void accept(String note) {
    if (!all.contains(note)) {
      all.add(note);
      printer.accept(note);
    }
  }

  List<String> all() {
    return List.copyOf(all);
  }
}
