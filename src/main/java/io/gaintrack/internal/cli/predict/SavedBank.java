package io.gaintrack.internal.cli.predict;

import io.gaintrack.Algorithm;
import io.gaintrack.bank.Bank;
import io.gaintrack.internal.cli.console.Notes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** What {@link Bank#save} wrote. */
public record SavedBank(Bank bank) implements SavedModel {
  public static final String KIND = "bank";

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("algorithm", bank.algorithms().getFirst().name());
    json.put("settings", bank.algorithms().stream().distinct().map(Algorithm::parameters).toList());
    json.put("precision", bank.precision());
    json.put("steps", bank.steps());
    json.put("filters", bank.filters());
    json.put("size", bank.size());
    json.put(
        "diverged",
        IntStream.range(0, bank.filters()).filter(f -> bank.divergedAt(f).isPresent()).count());
    return json;
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) {
    throw new IllegalArgumentException(
        "this model is a bank of filters, which predicts only through the Java class Bank");
  }

  @Override
  public void close() {
    bank.close();
  }
}
