package io.gaintrack.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Arrays;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The outcome of one command, run in this JVM. */
record Cli(int exit, String out, String err) {
  static Cli run(Object... args) {
    return runWithInput("", args);
  }

  static Cli runWithInput(String input, Object... args) {
    InputStream oldIn = System.in;
    PrintStream oldOut = System.out;
    PrintStream oldErr = System.err;
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    try {
      System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
      System.setOut(new PrintStream(out, true, UTF_8));
      System.setErr(new PrintStream(err, true, UTF_8));
      int exit = Main.run(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
      return new Cli(exit, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setIn(oldIn);
      System.setOut(oldOut);
      System.setErr(oldErr);
    }
  }

  /** The output of a command that must have succeeded. */
  JsonNode json() {
    assertThat(exit).as(err).isZero();
    return JsonMapper.shared().readTree(out);
  }
}
