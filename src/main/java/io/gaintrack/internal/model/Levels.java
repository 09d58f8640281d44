package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The levels of one category, which take their places as they come. Later ones are hashed. */
final class Levels {
  private final int named;
  private final int places;
  private final Map<String, Integer> placeOf = new LinkedHashMap<>();
  private boolean hashing;

  Levels(InputPlan plan) {
    named = plan.design.levels();
    places = plan.places;
  }

  /** The level's place, or the one that it would get. */
  int place(String level) {
    Integer known = placeOf.get(level);
    if (known != null || placeOf.size() < named) {
      return known == null ? placeOf.size() : known;
    }
    // String.hashCode is fixed by contract, and the product spreads names that are alike.
    long mixed = Integer.toUnsignedLong(level.hashCode() * 0x9E3779B9);
    return named + (int) ((mixed * (places - named)) >>> Integer.SIZE);
  }

  void add(String level) {
    if (placeOf.size() < named) {
      placeOf.putIfAbsent(level, placeOf.size());
    } else {
      hashing |= !placeOf.containsKey(level);
    }
  }

  /** A name for each place; empty while no level has it. */
  List<String> names(String category) {
    List<String> names = new ArrayList<>();
    placeOf.keySet().forEach(level -> names.add(category + "=" + level));
    while (names.size() < places) {
      names.add(hashing ? category + "#" + (names.size() - named + 1) : "");
    }
    return names;
  }

  void writeTo(CheckpointWriter out) throws IOException {
    out.writeStrings(List.copyOf(placeOf.keySet()));
    out.writeBoolean(hashing);
  }

  void readFrom(CheckpointReader in) throws IOException {
    in.readStrings().forEach(this::add);
    hashing = in.readBoolean() && placeOf.size() == named;
  }
}
