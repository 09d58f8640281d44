package io.gaintrack.internal.checkpoint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a trainer's checkpoint holds ahead of its weights and covariance.
 *
 * @param groups the number of weights in each block of the covariance
 * @param recentError the running mean of the squared errors
 */
public record TrainerHeader(
    boolean squareRoot, List<Integer> groups, long steps, double recentError) {
  public static final String KIND = "trainer";

  public static TrainerHeader readFrom(CheckpointReader in) throws IOException {
    boolean squareRoot = in.readBoolean();
    List<Integer> groups = new ArrayList<>();
    for (int left = in.readCount(Integer.MAX_VALUE); left > 0; left--) {
      groups.add(in.readInt());
    }
    var header = new TrainerHeader(squareRoot, groups, in.readLong(), in.readFinite());
    if (groups.isEmpty()
        || groups.stream().anyMatch(size -> size < 1)
        || header.size() > Integer.MAX_VALUE) {
      throw CheckpointException.invalid("its groups of weights are out of range");
    }
    if (header.steps < 0 || header.recentError <= 0) {
      throw CheckpointException.invalid("its step count or its recent error is out of range");
    }
    return header;
  }

  public void writeTo(CheckpointWriter out) throws IOException {
    out.writeBoolean(squareRoot);
    out.writeInt(groups.size());
    for (int size : groups) {
      out.writeInt(size);
    }
    out.writeLong(steps);
    out.writeDouble(recentError);
  }

  /** The number of weights. */
  public long size() {
    return groups.stream().mapToLong(size -> size).sum();
  }

  /** The number of values that follow the header. */
  public long values() {
    return size()
        + groups.stream().mapToLong(g -> squareRoot ? (long) g * g : g * (g + 1L) / 2).sum();
  }
}
