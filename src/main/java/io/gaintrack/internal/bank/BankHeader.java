package io.gaintrack.internal.bank;

import io.gaintrack.Algorithm;
import io.gaintrack.Precision;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What a bank's checkpoint says before the filters' states. */
public record BankHeader(BankDesign design, long steps) {
  public static final String KIND = "bank";

  public void writeTo(CheckpointWriter out) throws IOException {
    out.writeInt(design.filters());
    for (int filter = 0; filter < design.filters(); filter++) {
      design.header(filter, steps).writeTo(out);
    }
  }

  public static BankHeader readFrom(CheckpointReader in) throws IOException {
    int filters = in.readCount(BankDesign.MAX_FILTERS);
    if (filters == 0) {
      throw CheckpointException.invalid("it holds no filter");
    }
    EstimatorHeader first = EstimatorHeader.readFrom(in);
    List<Algorithm> algorithms = new ArrayList<>();
    try {
      for (int filter = 0; filter < filters; filter++) {
        EstimatorHeader header = filter == 0 ? first : EstimatorHeader.readFrom(in);
        if (header.n() != first.n()
            || header.single() != first.single()
            || header.steps() != first.steps()) {
          throw CheckpointException.invalid("filter " + filter + " is out of step with filter 0");
        }
        algorithms.add(Algorithm.of(header.algorithm(), header.parameters()));
      }
      Precision precision = first.single() ? Precision.FLOAT : Precision.DOUBLE;
      return new BankHeader(new BankDesign(algorithms, first.n(), precision), first.steps());
    } catch (IllegalArgumentException e) {
      throw new CheckpointException(
          "the checkpoint is invalid or from a newer gaintrack: " + e.getMessage());
    }
  }
}
