package io.gaintrack.internal.cli.fit;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.cli.console.HeldRows;
import io.gaintrack.internal.formula.Formula;
import io.gaintrack.internal.formula.Observations;
import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.NumberedNames;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.nonlinear.Residuals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model formula minus a response, over σ, at each row of a table. */
final class FormulaFit implements Residuals {
  private final Table table;

  /** The columns that are read. A held row has these, then the response and 1/σ. */
  private final List<Integer> columns = new ArrayList<>();

  private final List<String> names;
  private final double[] start;
  private final Formula response;
  private final Formula model;
  private final int sigmaSlot;
  private final HeldRows data;
  private long[] rowNumbers = new long[16];
  private int rows;

  /**
   * Reads the table.
   *
   * @param target a column, or a formula over columns; may be null if the text has a left side
   * @param text the model, or "response = model"
   * @param sigma the column of each response's standard deviation, if they are known
   */
  FormulaFit(
      Table table,
      @Nullable String target,
      String text,
      @Nullable String sigma,
      FitParameters parameters)
      throws IOException {
    this.table = table;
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
    } else if (table.find(target) < 0 && isFormula(target)) {
      response = Formula.parse(target, List.of(), this::variable);
    } else {
      int column = table.column(target);
      response = Formula.parse("y", List.of(), _ -> slot(column));
    }
    names = parameterNames(Formula.names(text, equals + 1), parameters.declared());
    start = parameters.start(names);
    model = Formula.parse(text, equals + 1, names, this::variable);
    requireSoundNames(parameters);
    sigmaSlot = sigma == null ? -1 : slot(table.column(sigma));
    data = HeldRows.read(table, columns.stream().mapToInt(c -> c).toArray(), this::completed);
    if (blocks() < names.size()) {
      throw new InputException(
          table.name(),
          "%d parameters need as many complete rows, and it has %d"
              .formatted(names.size(), blocks()));
    }
  }

  /** The columns of the response, which help the reader to find the header. */
  static List<String> responseNames(@Nullable String target, String text) {
    int equals = indexOfEquals(text);
    if (target == null) {
      return equals < 0 ? List.of() : Formula.names(text.substring(0, equals), 0);
    }
    return List.of(target);
  }

  private static boolean isFormula(String target) {
    return target.matches(".*[(\\[*/^`].*");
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

  /** The declared names, and then those of the model that are no column. */
  private List<String> parameterNames(List<String> inModel, List<String> declared) {
    var found = new LinkedHashSet<>(declared);
    boolean anyUnknown = false;
    boolean anyColumn = false;
    for (String name : inModel) {
      int column = table.find(name);
      String spelled = column < 0 ? "" : table.names().get(column);
      // In exp(-t/T), T is not the column t over again.
      boolean isColumn =
          column >= 0
              && (spelled.equals(name) || !(inModel.contains(spelled) || columns.contains(column)));
      anyColumn |= isColumn && !declared.contains(name);
      if (!isColumn && found.add(name)) {
        if (table.isNearAName(name)) {
          throw notAParameter(name);
        }
        anyUnknown = true;
      }
    }
    if (!anyColumn && anyUnknown && found.size() > 1) {
      throw new IllegalArgumentException(
          "the model names no column; those of "
              + table.name()
              + " are "
              + ColumnNames.listed(table.names()));
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "the model has no parameter: each of its names is a column");
    }
    return List.copyOf(found);
  }

  private IllegalArgumentException notAParameter(String name) {
    return new IllegalArgumentException(
        quote(name)
            + " is not a parameter in --start or --bounds, and "
            + table.noColumn(name).getMessage());
  }

  private int variable(String name) {
    return slot(table.named(name));
  }

  private int slot(int column) {
    if (!columns.contains(column)) {
      columns.add(column);
    }
    return columns.indexOf(column);
  }

  private void requireSoundNames(FitParameters parameters) {
    for (int j = 0; j < names.size(); j++) {
      String name = quote(names.get(j));
      if (!model.usesParameter(j)) {
        throw new IllegalArgumentException(
            parameters.flagOf(names.get(j)) + " names " + name + ", which the model lacks");
      }
      if (table.names().contains(names.get(j))) {
        throw new IllegalArgumentException(
            name + " is both a column and a parameter; give the parameter another name");
      }
    }
  }

  private double[] completed(double[] cells, long rowNumber) {
    double[] row = Arrays.copyOf(cells, cells.length + 2);
    row[cells.length] = response.value(start, cells);
    requireFinite(row[cells.length], "the response is");
    double weight = sigmaSlot < 0 ? 1 : 1 / cells[sigmaSlot];
    if (!(weight > 0 && Double.isFinite(weight))) {
      throw table.notANumber(
          columns.get(sigmaSlot),
          "--sigma must be above 0, not " + CsvWriter.format(cells[sigmaSlot]));
    }
    row[cells.length + 1] = weight;
    if (hasWholeStart()) {
      requireDefinedAtStart(cells);
    }
    if (rows == rowNumbers.length) {
      rowNumbers = Arrays.copyOf(rowNumbers, 2 * rows);
    }
    rowNumbers[rows++] = rowNumber;
    return row;
  }

  private void requireDefinedAtStart(double[] cells) {
    double[] gradient = new double[start.length];
    requireFinite(
        model.gradient(start, cells, gradient), "with the values of --start, the model is");
    for (int j = 0; j < gradient.length; j++) {
      if (!Double.isFinite(gradient[j])) {
        requireFinite(
            gradient[j],
            "with the values of --start, the derivative by " + quote(names.get(j)) + " is");
      }
    }
  }

  private void requireFinite(double value, String subject) {
    if (!Double.isFinite(value)) {
      throw new InputException(
          table.place(), subject + (Double.isNaN(value) ? " undefined" : " infinite"));
    }
  }

  List<String> names() {
    return names;
  }

  /** NaN where the user has given none. */
  double[] start() {
    return start.clone();
  }

  boolean hasWholeStart() {
    return Checks.allFinite(start);
  }

  Formula model() {
    return model;
  }

  Observations observations() {
    return new Observations(data.rows());
  }

  long skipped() {
    return data.skipped();
  }

  /** Writes each row that was fitted: its number, its columns, and how the model meets it. */
  void writeTo(RowWriter out, double[] parameters) throws IOException {
    List<String> header = new ArrayList<>(List.of("row", "target", "fitted", "residual"));
    columns.forEach(column -> header.add(table.names().get(column)));
    NumberedNames.distinct(header).forEach(out::text);
    out.endRow();
    for (int i = 0; i < blocks(); i++) {
      double[] row = data.rows().get(i);
      double fitted = model.value(parameters, row);
      double target = Observations.response(row);
      out.number((double) rowNumbers[i]).number(target).number(fitted).number(target - fitted);
      for (int slot = 0; slot < columns.size(); slot++) {
        out.number(row[slot]);
      }
      out.endRow();
    }
  }

  @Override
  public int blocks() {
    return data.rows().size();
  }

  @Override
  public void evaluate(int block, double[] parameters, double[] residuals) {
    double[] row = data.rows().get(block);
    residuals[0] =
        Observations.weight(row) * (model.value(parameters, row) - Observations.response(row));
  }

  @Override
  public void jacobian(int block, double[] parameters, double[][] jacobian) {
    double[] row = data.rows().get(block);
    model.gradient(parameters, row, jacobian[0]);
    for (int j = 0; j < jacobian[0].length; j++) {
      jacobian[0][j] *= Observations.weight(row);
    }
  }
}
