package io.gaintrack.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recursive descent from text to a tape. Each rule returns the tape position of its value.
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | atom [("^" | "**") signed]
 * atom    = number | name | "`" any text "`" | [function] ("(" sum ")" | "[" sum "]")
 * </pre>
 */
final class Parser {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*");
  private static final Map<String, Operation> FUNCTIONS =
      Map.of(
          "exp", Operation.EXP,
          "log", Operation.LOG,
          "sqrt", Operation.SQRT,
          "sin", Operation.SIN,
          "cos", Operation.COS,
          "tan", Operation.TAN,
          "atan", Operation.ATAN,
          "arctan", Operation.ATAN,
          "abs", Operation.ABS);

  private final String text;
  private final List<String> parameters;
  private final ToIntFunction<String> variables;
  private final List<Node> tape = new ArrayList<>();
  private int position;
  private int depth;

  Parser(String text, int from, List<String> parameters, ToIntFunction<String> variables) {
    this.text = text;
    position = from;
    this.parameters = parameters;
    this.variables = variables;
  }

  List<Node> parse() {
    if (text.length() > Formula.MAX_LENGTH) {
      throw error("longer than " + Formula.MAX_LENGTH + " characters", Formula.MAX_LENGTH);
    }
    sum();
    if (position < text.length()) {
      throw expected("an operator (+ - * / ^) or the end");
    }
    return tape;
  }

  private int sum() {
    int left = product();
    while (true) {
      if (accept("+")) {
        left = emit(new Node.Call(Operation.ADD, left, product()));
      } else if (accept("-")) {
        left = emit(new Node.Call(Operation.SUBTRACT, left, product()));
      } else {
        return left;
      }
    }
  }

  private int product() {
    int left = signed();
    while (true) {
      if (accept("*")) {
        left = emit(new Node.Call(Operation.MULTIPLY, left, signed()));
      } else if (accept("/")) {
        left = emit(new Node.Call(Operation.DIVIDE, left, signed()));
      } else {
        return left;
      }
    }
  }

  /** Every cycle of the grammar passes through here, so this is where depth is counted. */
  private int signed() {
    if (depth++ > Formula.MAX_DEPTH) {
      throw error("nested more than " + Formula.MAX_DEPTH + " deep", position);
    }
    int result;
    if (accept("-")) {
      result = call(Operation.NEGATE, signed());
    } else if (accept("+")) {
      result = signed();
    } else {
      result = atom();
      if (accept("^") || accept("**")) {
        result = emit(new Node.Call(Operation.POWER, result, signed()));
      }
    }
    depth--;
    return result;
  }

  private int atom() {
    if (atBracket()) {
      return bracketed();
    }
    int start = position;
    if (accept("`")) {
      int end = text.indexOf('`', position);
      if (end < 0) {
        throw error("this ` is never closed", start);
      }
      position = end + 1;
      return named(text.substring(start + 1, end), start);
    }
    if (accept(NUMBER)) {
      double value = Double.parseDouble(text.substring(start, position));
      if (Double.isInfinite(value)) {
        throw error("this number is too large", start);
      }
      return emit(new Node.Constant(value));
    }
    if (accept(NAME)) {
      String name = text.substring(start, position);
      if (atBracket()) {
        return call(function(name, start), bracketed());
      }
      return name.equals("pi") && !parameters.contains(name)
          ? emit(new Node.Constant(Math.PI))
          : named(name, start);
    }
    throw expected("a number, a name or (");
  }

  private int bracketed() {
    int open = position++;
    String close = text.charAt(open) == '(' ? ")" : "]";
    int inside = sum();
    if (accept(close)) {
      return inside;
    }
    throw position == text.length()
        ? error("this " + text.charAt(open) + " is never closed", open)
        : expected("an operator (+ - * / ^) or " + close);
  }

  private Operation function(String name, int start) {
    Operation function = FUNCTIONS.get(name);
    if (function == null) {
      throw error(
          "no function has this name. The functions are exp log sqrt sin cos tan atan abs; a product needs *, and a"
              + " column name that holds brackets goes in `backticks`",
          start);
    }
    return function;
  }

  static boolean isFunction(String name) {
    return FUNCTIONS.containsKey(name);
  }

  private int named(String name, int start) {
    int parameter = parameters.indexOf(name);
    if (parameter >= 0) {
      return emit(new Node.Parameter(parameter));
    }
    try {
      return emit(new Node.Variable(variables.applyAsInt(name)));
    } catch (IllegalArgumentException unknown) {
      throw error(
          FUNCTIONS.containsKey(name)
              ? name + " needs its argument in brackets"
              : String.valueOf(unknown.getMessage()),
          start);
    }
  }

  private int call(Operation function, int argument) {
    return emit(new Node.Call(function, argument, argument));
  }

  private int emit(Node node) {
    tape.add(node);
    return tape.size() - 1;
  }

  private boolean atBracket() {
    skipSpace();
    return text.startsWith("(", position) || text.startsWith("[", position);
  }

  private boolean accept(String token) {
    skipSpace();
    boolean found = text.startsWith(token, position);
    if (found) {
      position += token.length();
    }
    return found;
  }

  private boolean accept(Pattern token) {
    Matcher matcher = token.matcher(text).region(position, text.length());
    boolean found = matcher.lookingAt();
    if (found) {
      position = matcher.end();
    }
    return found;
  }

  private void skipSpace() {
    while (position < text.length()
        && (Character.isWhitespace(text.charAt(position))
            || Character.isSpaceChar(text.charAt(position)))) {
      position++;
    }
  }

  private FormulaException expected(String what) {
    if (position == text.length()) {
      return error("expected " + what + ", but the formula ends", position);
    }
    int found = text.codePointAt(position);
    // The code tells a typographic minus from a hyphen, and shows what cannot be printed.
    String shown =
        found > ' ' && found < 127 ? "'" + (char) found + "'" : "U+%04X".formatted(found);
    return error("expected " + what + ", but found " + shown, position);
  }

  private FormulaException error(String problem, int at) {
    return new FormulaException(problem, text, at);
  }
}
