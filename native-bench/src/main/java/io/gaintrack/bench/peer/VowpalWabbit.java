package io.gaintrack.bench.peer;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Vowpal Wabbit's command, on one stream that it reads from its binary cache. Its Java binding is
 * of no use here: with --OjaNewton it aborts the process in free().
 */
final class VowpalWabbit implements AutoCloseable {
  private final List<String> command;
  private final Path folder;
  private final Path text;
  private final Path cache;
  private final Path predictions;
  private final long startUpNanos;

  /** The fewest that hold the columns, since --OjaNewton spreads its sketch over all the slots. */
  private final String bits;

  VowpalWabbit(List<String> command, IntFunction<double[]> inputs, double[] targets)
      throws IOException, InterruptedException {
    this.command = command;
    bits = Integer.toString(Integer.SIZE - Integer.numberOfLeadingZeros(inputs.apply(0).length));
    folder = Files.createTempDirectory("gaintrack-vw");
    cache = folder.resolve("cache");
    predictions = folder.resolve("predictions");
    text = Files.createFile(folder.resolve("rows"));
    try {
      startUpNanos = Math.min(run(List.of()), run(List.of()));
      write(inputs, targets);
      run(List.of("--cache_file", cache.toString()));
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  private void write(IntFunction<double[]> inputs, double[] targets) throws IOException {
    try (Writer out = Files.newBufferedWriter(text)) {
      for (int t = 0; t < targets.length; t++) {
        out.write((float) targets[t] + " |");
        double[] x = inputs.apply(t);
        for (int i = 0; i < x.length; i++) {
          out.write(" " + i + ":" + (float) x[i]);
        }
        out.write('\n');
      }
    }
  }

  /** Learns the stream once, and returns the nanoseconds that took beyond the command's start. */
  long learn(String setting) throws IOException, InterruptedException {
    var flags = new ArrayList<>(List.of(setting.split(" ", -1)));
    flags.addAll(List.of("--cache_file", cache.toString(), "-p", predictions.toString()));
    return run(flags) - startUpNanos;
  }

  /** Those of the last {@link #learn}, each made before its row was learned. */
  double[] predictions() throws IOException {
    return Files.readAllLines(predictions).stream().mapToDouble(Double::parseDouble).toArray();
  }

  private long run(List<String> flags) throws IOException, InterruptedException {
    var always = List.of("--quiet", "--noconstant", "-b", bits, "--data", text.toString());
    List<String> whole = Stream.of(command, always, flags).flatMap(List::stream).toList();
    long start = System.nanoTime();
    int status = new ProcessBuilder(whole).inheritIO().start().waitFor();
    if (status != 0) {
      throw new IOException(String.join(" ", whole) + " exited with " + status);
    }
    return System.nanoTime() - start;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
