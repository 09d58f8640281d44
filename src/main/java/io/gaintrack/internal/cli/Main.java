package io.gaintrack.internal.cli;

import io.gaintrack.internal.cli.filter.FilterCommand;
import io.gaintrack.internal.cli.fit.FitCommand;
import io.gaintrack.internal.cli.options.Failures;
import io.gaintrack.internal.cli.predict.InspectCommand;
import io.gaintrack.internal.cli.predict.PredictCommand;
import io.gaintrack.internal.cli.simulate.PaperCommand;
import io.gaintrack.internal.cli.simulate.SimulateCommand;
import io.gaintrack.internal.cli.track.TrackCommand;
import io.gaintrack.internal.cli.train.TrainCommand;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code gaintrack} command. */
@Command(
    name = "gaintrack",
    description = "Tracks the drifting weights of a linear system, one observation at a time.",
    versionProvider = Main.Version.class,
    footer = {"", "Example:", "  gaintrack track data.csv --target y"})
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          TrackCommand.class,
          PredictCommand.class,
          InspectCommand.class,
          SimulateCommand.class,
          PaperCommand.class,
          FitCommand.class,
          TrainCommand.class,
          FilterCommand.class,
          DevicesCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = "--debug",
      scope = ScopeType.INHERIT,
      description = "Show a stack trace on failure.")
  boolean debug;

  private Main() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    // For a quicker start, picocli need not look for Groovy, or load what no option uses.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("gaintrack.shortRuns", "true");
    System.setProperty("java.util.logging.SimpleFormatter.format", "gaintrack: warning: %5$s%n");
    System.exit(run(args));
  }

  /** Runs one command on System.in, System.out and System.err, and returns its exit code. */
  static int run(String... args) {
    return Failures.execute(commandLine(args), args);
  }

  /** Building a command's model takes reflection, so a named command is the only one built. */
  static CommandLine commandLine(String... args) {
    String wanted = args.length > 0 ? args[0] + "Command" : "";
    List<Class<?>> named =
        COMMANDS.stream().filter(c -> c.getSimpleName().equalsIgnoreCase(wanted)).toList();
    var commandLine = new CommandLine(new Main());
    if (!List.of(args).equals(List.of("--version"))) {
      (named.isEmpty() ? COMMANDS : named).forEach(commandLine::addSubcommand);
    }
    return commandLine;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"gaintrack " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
