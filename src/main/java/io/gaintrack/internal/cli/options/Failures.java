package io.gaintrack.internal.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.checkpoint.CheckpointException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExecutionExceptionHandler;
import picocli.CommandLine.IParameterExceptionHandler;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into one message and an exit code: 2 for bad usage or input, otherwise 1. */
public final class Failures implements IParameterExceptionHandler, IExecutionExceptionHandler {
  private final boolean debug;

  private Failures(boolean debug) {
    this.debug = debug;
  }

  /** Runs a command with gaintrack's streams, messages and exit codes. */
  public static int execute(CommandLine commandLine, String... args) {
    var failures = new Failures(List.of(args).contains("--debug"));
    commandLine
        .setOut(new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true))
        .setErr(new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(failures)
        .setExecutionExceptionHandler(failures);
    try {
      return commandLine.execute(args);
    } catch (OutOfMemoryError e) {
      return failures.report(e, commandLine.getErr());
    } finally {
      commandLine.getOut().flush();
      commandLine.getErr().flush();
    }
  }

  @Override
  public int handleParseException(ParameterException failure, String[] args) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    if (args.length == 0) {
      command.usage(err);
      return ExitCode.USAGE;
    }
    err.println("gaintrack: " + failure.getMessage());
    UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  @Override
  public int handleExecutionException(Exception failure, CommandLine command, ParseResult parsed) {
    return report(failure, command.getErr());
  }

  private int report(Throwable failure, PrintWriter err) {
    Throwable cause =
        failure instanceof UncheckedIOException e && e.getCause() != null ? e.getCause() : failure;
    err.println("gaintrack: " + describe(cause));
    if (debug) {
      failure.printStackTrace(err);
    }
    boolean badInput =
        cause instanceof IllegalArgumentException
            || cause instanceof CheckpointException
            || cause instanceof NoSuchFileException
            || cause instanceof AccessDeniedException;
    return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static String describe(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    return switch (failure) {
      case NoSuchFileException e when e.getReason() == null -> message + ": no such file";
      case AccessDeniedException e when e.getReason() == null -> message + ": permission denied";
      case OutOfMemoryError _ ->
          "out of memory (" + message + "); GAINTRACK_OPTS=-Xmx8g raises the heap";
      case IOException _,
          IllegalArgumentException _,
          IllegalStateException _,
          ArithmeticException _,
          UnsupportedOperationException _ ->
          message;
      default -> "internal error: " + failure + " (--debug shows where)";
    };
  }
}
