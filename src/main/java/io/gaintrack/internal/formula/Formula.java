package io.gaintrack.internal.formula;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * An arithmetic expression over parameters and variables, differentiated exactly in reverse mode.
 *
 * <p>It is a flat tape, so evaluation does not recurse however long the text is. An instance holds
 * its own work space and is not thread-safe.
 */
public final class Formula {
  /** The most characters in a formula. */
  public static final int MAX_LENGTH = 100_000;

  /** The deepest nesting of brackets, signs and powers. */
  public static final int MAX_DEPTH = 200;

  private final Node[] tape;
  private final boolean[] dependsOnParameters;
  private final double[] values;
  private final double[] adjoints;

  private Formula(List<Node> nodes) {
    tape = nodes.toArray(Node[]::new);
    values = new double[tape.length];
    adjoints = new double[tape.length];
    dependsOnParameters = new boolean[tape.length];
    for (int i = 0; i < tape.length; i++) {
      dependsOnParameters[i] =
          tape[i] instanceof Node.Parameter
              || (tape[i] instanceof Node.Call call
                  && (dependsOnParameters[call.first()] || dependsOnParameters[call.second()]));
    }
  }

  /**
   * Reads a formula.
   *
   * @param variables gives the index of every other name, or throws an {@link
   *     IllegalArgumentException} that says why there is none
   * @throws FormulaException if the text is not a formula over these names
   */
  public static Formula parse(
      String text, List<String> parameters, ToIntFunction<String> variables) {
    return parse(text, 0, parameters, variables);
  }

  /** Reads the formula that starts at index {@code from} of the text. */
  public static Formula parse(
      String text, int from, List<String> parameters, ToIntFunction<String> variables) {
    return new Formula(new Parser(text, from, parameters, variables).parse());
  }

  /**
   * The names in the text from index {@code from} on, each once and in order, but for functions.
   */
  public static List<String> names(String text, int from) {
    var names = new LinkedHashSet<String>();
    parse(
        text,
        from,
        List.of(),
        name -> {
          names.add(name);
          return 0;
        });
    return names.stream().filter(name -> !Parser.isFunction(name)).toList();
  }

  Node[] tape() {
    return tape;
  }

  /** Whether the text names this parameter. */
  public boolean usesParameter(int index) {
    return Arrays.asList(tape).contains(new Node.Parameter(index));
  }

  /** The value, which is NaN or infinite outside the formula's domain. */
  public double value(double[] parameters, double[] variables) {
    return valueAt(tape.length - 1, parameters, variables);
  }

  double valueAt(int node, double[] parameters, double[] variables) {
    for (int i = 0; i <= node; i++) {
      values[i] =
          switch (tape[i]) {
            case Node.Call call ->
                call.operation().apply(values[call.first()], values[call.second()]);
            case Node.Parameter parameter -> parameters[parameter.index()];
            case Node.Variable variable -> variables[variable.index()];
            case Node.Constant constant -> constant.value();
          };
    }
    return values[node];
  }

  /**
   * Writes the derivative with respect to each parameter into {@code gradient}, and gives the
   * value.
   */
  public double gradient(double[] parameters, double[] variables, double[] gradient) {
    double value = value(parameters, variables);
    Arrays.fill(gradient, 0);
    Arrays.fill(adjoints, 0);
    adjoints[tape.length - 1] = 1;
    for (int i = tape.length - 1; i >= 0; i--) {
      if (tape[i] instanceof Node.Parameter parameter) {
        gradient[parameter.index()] += adjoints[i];
      } else if (tape[i] instanceof Node.Call call) {
        double a = values[call.first()];
        double b = values[call.second()];
        if (dependsOnParameters[call.first()]) {
          adjoints[call.first()] += chain(adjoints[i], call.operation().byFirst(a, b, values[i]));
        }
        if (dependsOnParameters[call.second()]) {
          adjoints[call.second()] += chain(adjoints[i], call.operation().bySecond(a, b, values[i]));
        }
      }
    }
    return value;
  }

  /** Zero beats infinity: sqrt(b*x) at x = 0 and a saturated 1/(1+exp(b)) are both flat in b. */
  private static double chain(double outer, double inner) {
    return outer == 0 || inner == 0 ? 0 : outer * inner;
  }
}
