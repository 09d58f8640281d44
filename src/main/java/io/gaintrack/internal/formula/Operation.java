package io.gaintrack.internal.formula;

/** An operator or function with its partial derivatives. A function ignores its second operand. */
enum Operation {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  NEGATE,
  EXP,
  LOG,
  SQRT,
  SIN,
  COS,
  TAN,
  ATAN,
  ABS;

  double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case NEGATE -> -a;
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ATAN -> Math.atan(a);
      case ABS -> Math.abs(a);
    };
  }

  /** The derivative with respect to a, where {@code value} is {@code apply(a, b)}. */
  double byFirst(double a, double b, double value) {
    return switch (this) {
      case ADD, SUBTRACT -> 1;
      case MULTIPLY -> b;
      case DIVIDE -> 1 / b;
      case POWER -> b == 0 ? 0 : b * Math.pow(a, b - 1);
      case NEGATE -> -1;
      case EXP -> value;
      case LOG -> 1 / a;
      case SQRT -> 0.5 / value;
      case SIN -> Math.cos(a);
      case COS -> -Math.sin(a);
      case TAN -> 1 + value * value;
      case ATAN -> 1 / (1 + a * a);
      // The derivative from the right at 0, so that a parameter which starts there can leave.
      case ABS -> a < 0 ? -1 : 1;
    };
  }

  /** The derivative with respect to b, where {@code value} is {@code apply(a, b)}. */
  double bySecond(double a, double b, double value) {
    return switch (this) {
      case ADD -> 1;
      case SUBTRACT -> -1;
      case MULTIPLY -> a;
      case DIVIDE -> -value / b;
      // 0^b is 0 for every positive b, though log 0 is infinite.
      case POWER -> value == 0 ? 0 : value * Math.log(a);
      case NEGATE, EXP, LOG, SQRT, SIN, COS, TAN, ATAN, ABS -> 0;
    };
  }
}
