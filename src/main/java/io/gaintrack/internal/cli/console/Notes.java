package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.cli.options.InputOptions;
import java.io.PrintWriter;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Prints each note once on standard error, and keeps them for a report. */
public record Notes(PrintWriter err, Set<String> all) implements Consumer<String> {
  public Notes(PrintWriter err) {
    this(err, new LinkedHashSet<>());
  }

  @Override
  public void accept(String note) {
    if (all.add(note)) {
      InputOptions.notesTo(err).accept(note);
    }
  }
}
