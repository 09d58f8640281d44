package io.gaintrack.internal.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each input stands: the head, then for each lag the target and the features, then for each
 * category a place for each level, then the intercept's 1.
 *
 * <p>The head is the row's features. Under a horizon of H, lags start at H and the head holds only
 * the known features; with no lags it holds the others too, as they were H rows before.
 */
public final class InputPlan {
  final Design design;

  /** The features in the head, or null for all of them as they are. */
  final int @Nullable [] head;

  final int headSize;

  /** The target and the features: one lag. */
  final int width;

  /** The inputs before the categories. */
  final int numeric;

  /** The places of one category: its named levels, then those that hashed levels share. */
  final int places;

  final BitSet knownFeatures = new BitSet();
  final BitSet knownCategories = new BitSet();

  /** The inputs whose values are known ahead. */
  final int[] knownInputs;

  final KeptRows.Budget budget = new KeptRows.Budget();

  private final List<String> names;
  private final boolean raw;
  private final boolean plain;

  public InputPlan(Design design) {
    this.design = design;
    Columns columns = design.columns();
    for (String name : design.known()) {
      int category = design.categories().indexOf(name);
      if (category >= 0) {
        knownCategories.set(category);
      } else {
        knownFeatures.set(columns.indexOf(name));
      }
    }
    head =
        design.horizon() == 0
            ? null
            : IntStream.range(0, columns.size())
                .filter(f -> design.lags() == 0 || knownFeatures.get(f))
                .toArray();
    headSize = head == null ? columns.size() : head.length;
    width = columns.size() + 1;
    numeric = headSize + design.lags() * width;
    places = design.levels() + Math.ceilDiv(design.levels(), 4);
    knownInputs =
        IntStream.concat(
                IntStream.range(0, head == null ? 0 : headSize)
                    .filter(i -> knownFeatures.get(feature(i))),
                knownCategories.stream()
                    .flatMap(c -> IntStream.range(firstPlace(c), firstPlace(c + 1))))
            .toArray();
    names = distinctNames();
    raw = design.horizon() == 0 && !design.standardize() && design.categories().isEmpty();
    plain = raw && design.lags() == 0 && !design.fill() && !design.smooth();
  }

  public Design design() {
    return design;
  }

  /** The number of weights. */
  public int size() {
    return inputs() + (design.intercept() ? 1 : 0);
  }

  /** The inputs but the intercept. */
  int inputs() {
    return firstPlace(design.categories().size());
  }

  int firstPlace(int category) {
    return numeric + category * places;
  }

  int feature(int input) {
    return head == null ? input : head[input];
  }

  /** The rows that must be kept. */
  int depth() {
    return design.horizon() == 0
        ? design.lags()
        : design.horizon() + Math.max(design.lags(), 1) - 1;
  }

  /** Whether the inputs are the features and their lags, as they came. */
  boolean isRaw() {
    return raw;
  }

  /** Whether the estimator takes the caller's features as they are. */
  boolean isPlain() {
    return plain;
  }

  /** A distinct name for each weight; a category's places all have the category's. */
  List<String> names() {
    return names;
  }

  /** Numbered names are made on demand: there may be millions. */
  private List<String> distinctNames() {
    List<String> given =
        new AbstractList<>() {
          @Override
          public String get(int weight) {
            return name(Objects.checkIndex(weight, size()));
          }

          @Override
          public int size() {
            return InputPlan.this.size();
          }
        };
    if (design.columns().names() instanceof NumberedNames) {
      return given;
    }
    // The intercept goes first, so that it is a column called "intercept" that gives way.
    List<String> rotated = new ArrayList<>(given.subList(inputs(), size()));
    rotated.addAll(given.subList(0, numeric));
    List<String> distinct = NumberedNames.distinct(rotated);
    Collections.rotate(distinct, inputs() - size());
    distinct.addAll(numeric, given.subList(numeric, inputs()));
    return List.copyOf(distinct);
  }

  private String name(int weight) {
    Columns columns = design.columns();
    if (weight < headSize) {
      boolean current = head == null || knownFeatures.get(feature(weight));
      return columns.get(feature(weight)) + (current ? "" : "_lag" + design.horizon());
    }
    if (weight >= numeric) {
      return weight == inputs()
          ? "intercept"
          : design.categories().get((weight - numeric) / places);
    }
    int column = (weight - headSize) % width;
    int lag = (weight - headSize) / width + Math.max(design.horizon(), 1);
    return (column == 0 ? columns.targetName() : columns.get(column - 1)) + "_lag" + lag;
  }
}
