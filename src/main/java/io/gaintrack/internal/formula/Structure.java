package io.gaintrack.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The place of each parameter in a formula, which says what values it may sensibly take. */
final class Structure {
  static final int NONE = -1;

  /**
   * Where a parameter first stands.
   *
   * @param term the largest product around it, which is proportional to the parameter^power
   * @param sibling what the term is added to or subtracted from, or {@link #NONE}
   * @param function the function or power above the sums and products around it, or null
   * @param group the outermost function that it stands in, which it shares with those that it works
   *     with, such as a peak's place and width
   */
  record Role(
      int parameter,
      int term,
      double power,
      int sibling,
      boolean subtracted,
      @Nullable Operation function,
      int group) {
    boolean isPeriodic() {
      return function == Operation.SIN || function == Operation.COS || function == Operation.TAN;
    }
  }

  private final Node[] tape;
  private final int[] parents;
  private final boolean[] varies;

  /** The parameters in which the formula is linear, all at once. */
  final int[] linear;

  /** The others, each after those that its own scale depends on. */
  final List<Role> roles = new ArrayList<>();

  Structure(Formula formula, int parameters) {
    tape = formula.tape();
    parents = new int[tape.length];
    varies = new boolean[tape.length];
    Arrays.fill(parents, NONE);
    for (int i = 0; i < tape.length; i++) {
      varies[i] = tape[i] instanceof Node.Variable;
      if (tape[i] instanceof Node.Call call) {
        parents[call.first()] = i;
        parents[call.second()] = i;
        varies[i] = varies[call.first()] || varies[call.second()];
      }
    }
    var chosen = new BitSet();
    for (int j = 0; j < parameters; j++) {
      chosen.set(j);
      if (!isLinearIn(chosen)) {
        chosen.clear(j);
        roles.add(role(j));
      }
    }
    linear = chosen.stream().toArray();
    // Inner terms come first, and in b*x + c the slope before the offset.
    roles.sort(
        Comparator.comparingInt((Role role) -> topOfSum(role.term()))
            .thenComparing(role -> !varies[role.term()]));
  }

  /** Whether the node's value differs from row to row. */
  boolean varies(int node) {
    return varies[node];
  }

  private boolean isLinearIn(BitSet chosen) {
    // The degree of each node in the chosen parameters, where 2 stands for all that is not linear.
    int[] degree = new int[tape.length];
    for (int i = 0; i < tape.length; i++) {
      if (tape[i] instanceof Node.Parameter parameter) {
        degree[i] = chosen.get(parameter.index()) ? 1 : 0;
      } else if (tape[i] instanceof Node.Call call) {
        int a = degree[call.first()];
        int b = degree[call.second()];
        degree[i] =
            switch (call.operation()) {
              case ADD, SUBTRACT, NEGATE -> Math.max(a, b);
              case MULTIPLY -> Math.min(2, a + b);
              case DIVIDE -> b == 0 ? a : 2;
              default -> a + b == 0 ? 0 : 2;
            };
      }
    }
    return degree[tape.length - 1] < 2;
  }

  /** Of several places, it takes the first within a function, as for s in exp(-(x/s)^2)/s. */
  private Role role(int parameter) {
    Role best = null;
    for (int i = 0; i < tape.length; i++) {
      if (tape[i] instanceof Node.Parameter found && found.index() == parameter) {
        Role role = roleAt(parameter, i);
        best = best == null || rank(role) > rank(best) ? role : best;
      }
    }
    return Objects.requireNonNull(best);
  }

  private static int rank(Role role) {
    return (role.function() == null ? 0 : 2) + (role.sibling() == NONE ? 0 : 1);
  }

  private Role roleAt(int parameter, int node) {
    int term = node;
    double power = 1;
    for (double factor; (factor = powerThrough(term)) != 0; term = parents[term]) {
      power *= factor;
    }
    int sibling = NONE;
    boolean subtracted = false;
    if (above(term) instanceof Node.Call sum && isSum(sum)) {
      sibling = sum.first() == term ? sum.second() : sum.first();
      subtracted = sum.operation() == Operation.SUBTRACT;
    }
    int argument = term;
    while (above(argument) instanceof Node.Call call
        && (isSum(call) || powerThrough(argument) != 0)) {
      argument = parents[argument];
    }
    int group = NONE;
    for (int i = node; above(i) instanceof Node.Call call; i = parents[i]) {
      boolean denominator = call.operation() == Operation.DIVIDE && call.second() == i && varies[i];
      group = denominator || !(isSum(call) || isProduct(call)) ? parents[i] : group;
    }
    Operation function = above(argument) instanceof Node.Call call ? call.operation() : null;
    return new Role(parameter, term, power, sibling, subtracted, function, group);
  }

  /** k, if the node's parent is proportional to node^k; else 0. */
  private double powerThrough(int node) {
    if (!(above(node) instanceof Node.Call call)) {
      return 0;
    }
    return switch (call.operation()) {
      case MULTIPLY, NEGATE, ABS -> 1;
      case DIVIDE -> call.first() == node ? 1 : -1;
      case SQRT -> 0.5;
      case POWER -> tape[call.second()] instanceof Node.Constant exponent ? exponent.value() : 0;
      default -> 0;
    };
  }

  private int topOfSum(int node) {
    int top = node;
    while (above(top) instanceof Node.Call call && isSum(call)) {
      top = parents[top];
    }
    return top;
  }

  private @Nullable Node above(int node) {
    return parents[node] == NONE ? null : tape[parents[node]];
  }

  /** Whether the node is the exponent of a power. */
  boolean isExponent(int node) {
    return above(node) instanceof Node.Call call
        && call.operation() == Operation.POWER
        && call.second() == node;
  }

  private static boolean isSum(Node.Call call) {
    return call.operation() == Operation.ADD || call.operation() == Operation.SUBTRACT;
  }

  private static boolean isProduct(Node.Call call) {
    return call.operation() == Operation.MULTIPLY
        || call.operation() == Operation.DIVIDE
        || call.operation() == Operation.NEGATE;
  }
}
