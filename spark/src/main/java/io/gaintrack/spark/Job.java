package io.gaintrack.spark;

import io.gaintrack.internal.cli.options.Failures;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * What the spark-submit classes share: a session, and the command line's messages and exit codes.
 */
abstract class Job implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(names = "--debug", description = "Show a stack trace on failure.")
  boolean debug;

  private @Nullable SparkSession session;

  abstract void run(PrintWriter out) throws Exception;

  /** Started on first use, so that bad usage is refused without waiting for the cluster. */
  final SparkSession spark() {
    if (session == null) {
      session = SparkSession.builder().getOrCreate();
    }
    return session;
  }

  @Override
  public final Integer call() throws Exception {
    try {
      run(spec.commandLine().getOut());
      return 0;
    } catch (Exception failure) {
      throw failure instanceof SparkThrowable ? plain(failure) : failure;
    }
  }

  /** Spark wraps a task's failure in messages that hold query plans and stack traces. */
  private static Exception plain(Exception failure) {
    Throwable cause = failure;
    while (cause instanceof SparkThrowable && cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    return failure instanceof AnalysisException || cause instanceof IllegalArgumentException
        ? new IllegalArgumentException(message, failure)
        : new IOException(message, failure);
  }

  final int execute(String... args) {
    return Failures.execute(new CommandLine(this), args);
  }

  final void submit(String... args) {
    int exitCode = execute(args);
    if (session != null) {
      session.stop();
    }
    // A cluster manager can take even exit(0) for a failure.
    if (exitCode != 0) {
      System.exit(exitCode);
    }
  }
}
