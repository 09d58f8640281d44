package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.cli.console.HeldRows;
import io.gaintrack.internal.formula.Formula;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.nonlinear.Residuals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model formula minus a response, over the rows of a table. */
final class FormulaFit implements Residuals {
  private final Table table;
  private final List<String> names;
  private final double[] start;

  /** The columns that the formulas name. A held row has these, and then the response. */
  private final List<Integer> columns = new ArrayList<>();

  private final Formula response;
  private final Formula model;
  private final HeldRows data;

  /**
   * Reads the table.
   *
   * @param target a column, or a formula over columns; may be null if the text has a left side
   * @param text the model, or "response = model"
   */
  FormulaFit(Table table, @Nullable String target, String text, List<String> names, double[] start)
      throws IOException {
    this.table = table;
    this.names = names;
    this.start = start;
    int equals = indexOfEquals(text);
    if (equals >= 0) {
      response = Formula.parse(text.substring(0, equals), List.of(), this::variable);
      if (target != null
          && !target.equals(text.substring(0, equals).strip())
          && !columns.contains(table.column(target))) {
        throw new IllegalArgumentException("--target and the left side of --model disagree");
      }
    } else if (target == null) {
      throw new IllegalArgumentException("give --target, or write the model as 'y = ...'");
    } else if (table.find(target) < 0 && target.matches(".*[(\\[*/^`].*")) {
      response = Formula.parse(target, List.of(), this::variable);
    } else {
      int column = table.column(target);
      response = Formula.parse("y", List.of(), _ -> slot(column));
    }
    model = Formula.parse(text, equals + 1, names, this::variableOfModel);
    requireSoundNames();
    data = HeldRows.read(table, columns.stream().mapToInt(c -> c).toArray(), this::withResponse);
    if (blocks() < names.size()) {
      throw new InputException(
          table.name(),
          "%d parameters need as many complete rows, and it has %d"
              .formatted(names.size(), blocks()));
    }
  }

  private static int indexOfEquals(String text) {
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      quoted ^= text.charAt(i) == '`';
      if (!quoted && text.charAt(i) == '=') {
        return i;
      }
    }
    return -1;
  }

  private int variable(String name) {
    return slot(table.named(name));
  }

  private int variableOfModel(String name) {
    try {
      return variable(name);
    } catch (InputException e) {
      throw new IllegalArgumentException(
          InputException.quote(name) + " is not a parameter in --start, and " + e.getMessage(), e);
    }
  }

  private int slot(int column) {
    if (!columns.contains(column)) {
      columns.add(column);
    }
    return columns.indexOf(column);
  }

  private void requireSoundNames() {
    for (int j = 0; j < names.size(); j++) {
      String name = InputException.quote(names.get(j));
      if (!model.usesParameter(j)) {
        throw new IllegalArgumentException("--start names " + name + ", which the model lacks");
      }
      if (table.names().contains(names.get(j))) {
        throw new IllegalArgumentException(
            name + " is both a column and a parameter; give the parameter another name");
      }
    }
  }

  private double[] withResponse(double[] cells) {
    double[] row = Arrays.copyOf(cells, cells.length + 1);
    row[cells.length] = response.value(start, cells);
    requireFinite(row[cells.length], "the response is");
    requireFinite(model.value(start, cells), "with the values of --start, the model is");
    double[] gradient = new double[start.length];
    model.gradient(start, cells, gradient);
    for (int j = 0; j < gradient.length; j++) {
      if (!Double.isFinite(gradient[j])) {
        String name = InputException.quote(names.get(j));
        requireFinite(gradient[j], "with the values of --start, the derivative by " + name + " is");
      }
    }
    return row;
  }

  private void requireFinite(double value, String subject) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          table.place(), subject + (Double.isNaN(value) ? " undefined" : " infinite"));
    }
  }

  long skipped() {
    return data.skipped();
  }

  @Override
  public int blocks() {
    return data.rows().size();
  }

  @Override
  public void evaluate(int block, double[] parameters, double[] residuals) {
    double[] row = data.rows().get(block);
    residuals[0] = model.value(parameters, row) - row[row.length - 1];
  }

  @Override
  public void jacobian(int block, double[] parameters, double[][] jacobian) {
    model.gradient(parameters, data.rows().get(block), jacobian[0]);
  }
}
