package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Explosion;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;

/**
 * Runs ahead of a series on a copy of its past, and shows the engine the rows that it will learn.
 */
final class Scout {
  private final Seat seat;
  private final Past past;
  private final double[] inputs;
  private int shown;

  Scout(Seat seat, Past original) {
    this.seat = seat;
    past = new Past(seat);
    inputs = new double[seat.plan.inputs()];
    try {
      var bytes = new ByteArrayOutputStream();
      var out = new CheckpointWriter(bytes, Series.KIND);
      original.writeTo(out, new double[Explosion.STATE_SIZE]);
      out.finish();
      past.readFrom(new CheckpointReader(new ByteArrayInputStream(bytes.toByteArray())), _ -> true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns whether the engine would like another row. */
  boolean show(double[] features, List<String> labels, double target, double weight) {
    double[] whole = past.filled(features, seat.filled);
    if (past.assemble(inputs, whole, labels, Math.max(1, seat.plan.design.horizon()), false) < 0) {
      // The interval of a row that is only predicted takes the place of the next one shown.
      if (Double.isNaN(target) || !(weight > 0) || shown >= seat.stepper.foresight()) {
        return false;
      }
      if (past.scaler != null) {
        past.scaler.count(inputs, 0);
        past.scaler.scale(inputs);
      }
      double factor = Math.sqrt(weight);
      double[] row = new double[seat.plan.size()];
      Arrays.setAll(row, i -> i < inputs.length ? factor * inputs[i] : factor);
      seat.stepper.foresee(shown++, row);
    }
    past.add(features, whole, labels, target, true);
    return shown < seat.stepper.foresight();
  }
}
