package io.gaintrack.internal.signal;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF32;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** Saves or loads, so that each class lists its state once: {@code x = transfer.value(x)}. */
@FunctionalInterface
public interface Transfer {
  /** Writes the value and returns it, or returns the value that was written in its place. */
  double value(double current) throws IOException;

  static Transfer to(CheckpointWriter out) {
    return current -> {
      out.writeDouble(current);
      return current;
    };
  }

  static Transfer from(CheckpointReader in) {
    return _ -> in.readFinite();
  }

  /** A whole number from 0 to {@code most}. */
  default int count(int current, int most) throws IOException {
    double count = value(current);
    if (count < 0 || count > most || count != Math.rint(count)) {
      throw CheckpointException.invalid("a count of " + count + " is outside 0.." + most);
    }
    return (int) count;
  }

  default void values(double[] values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      values[i] = value(values[i]);
    }
  }

  /** The floats from one byte offset up to another. */
  default void floats(MemorySegment memory, long from, long to) throws IOException {
    for (long at = from; at < to; at += Float.BYTES) {
      float value = (float) value(memory.get(RealF32.LAYOUT, at));
      if (!Float.isFinite(value)) {
        throw CheckpointException.invalid("its state does not fit in float32");
      }
      memory.set(RealF32.LAYOUT, at, value);
    }
  }
}
