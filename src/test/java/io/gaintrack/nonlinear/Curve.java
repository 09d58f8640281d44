package io.gaintrack.nonlinear;

import io.gaintrack.internal.formula.Formula;
import io.gaintrack.testing.NistFile;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A formula in b1, b2, … fitted to rows of y and x, or y, x1 and x2. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
record Curve(Formula formula, double[][] rows) implements Residuals {
  static final Map<String, String> NIST =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("BoxBOD", "b1*(1-exp[-b2*x])"),
              Map.entry("Chwirut2", "exp(-b1*x)/(b2+b3*x)"),
              Map.entry("DanWood", "b1*x**b2"),
              Map.entry(
                  "ENSO",
                  "b1 + b2*cos(2*pi*x/12) + b3*sin(2*pi*x/12) + b5*cos(2*pi*x/b4)"
                      + " + b6*sin(2*pi*x/b4) + b8*cos(2*pi*x/b7) + b9*sin(2*pi*x/b7)"),
              Map.entry("Eckerle4", "(b1/b2) * exp[-0.5*((x-b3)/b2)**2]"),
              Map.entry(
                  "Gauss1", "b1*exp(-b2*x) + b3*exp(-(x-b4)^2/b5^2) + b6*exp(-(x-b7)^2/b8^2)"),
              Map.entry("Kirby2", "(b1 + b2*x + b3*x**2) / (1 + b4*x + b5*x**2)"),
              Map.entry("Lanczos3", "b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)"),
              Map.entry("MGH09", "b1*(x**2+x*b2) / (x**2+x*b3+b4)"),
              Map.entry("MGH17", "b1 + b2*exp[-x*b4] + b3*exp[-x*b5]"),
              Map.entry("Misra1a", "b1*(1-exp[-b2*x])"),
              Map.entry("Nelson", "b1 - b2*x1 * exp[-b3*x2]"),
              Map.entry("Rat42", "b1 / (1+exp[b2-b3*x])"),
              Map.entry(
                  "Thurber", "(b1 + b2*x + b3*x^2 + b4*x^3) / (1 + b5*x + b6*x^2 + b7*x^3)")));

  static Curve of(String text, int parameters, double[][] rows) {
    var names = IntStream.rangeClosed(1, parameters).mapToObj(j -> "b" + j).toList();
    return new Curve(Formula.parse(text, names, name -> name.equals("x2") ? 2 : 1), rows);
  }

  static NistFile file(String name) {
    return NistFile.read("nist-nonlinear/" + name);
  }

  static Curve nist(String name) {
    NistFile file = file(name);
    if (name.equals("Nelson")) {
      Arrays.stream(file.rows()).forEach(row -> row[0] = Math.log(row[0]));
    }
    return of(NIST.get(name), file.certified().length, file.rows());
  }

  /** The same curve with no Jacobian of its own. */
  Residuals withoutJacobian() {
    return new Residuals() {
      @Override
      public int blocks() {
        return rows.length;
      }

      @Override
      public void evaluate(int block, double[] parameters, double[] residuals) {
        Curve.this.evaluate(block, parameters, residuals);
      }
    };
  }

  @Override
  public int blocks() {
    return rows.length;
  }

  @Override
  public void evaluate(int block, double[] parameters, double[] residuals) {
    residuals[0] = formula.value(parameters, rows[block]) - rows[block][0];
  }

  @Override
  public void jacobian(int block, double[] parameters, double[][] jacobian) {
    formula.gradient(parameters, rows[block], jacobian[0]);
  }
}
