package io.gaintrack.internal.opencl;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.gaintrack.internal.runtime.Workers;
import java.lang.foreign.MemorySegment;

/**
 * Copies runs of the caller's float64 values to and from a device's precision. Their order stays as
 * it is, so these are bulk copies; the kernels do the transposing.
 */
final class Packing {
  /** Values that are converted at a time, in arrays: C2 vectorises that, and not segments. */
  private static final int CHUNK = 1024;

  /** So many runs of one length, evenly spaced on each side. Offsets and strides count values. */
  record Runs(
      long count, long length, long host, long hostStride, long device, long deviceStride) {}

  private interface Copy {
    void run(int worker, long host, long device, int values);
  }

  private final boolean single;
  private final Workers workers;
  private final double[][] wide;
  private final float[][] narrow;

  Packing(boolean single, Workers workers) {
    this.single = single;
    this.workers = workers;
    wide = new double[workers.threads()][single ? CHUNK : 0];
    narrow = new float[workers.threads()][single ? CHUNK : 0];
  }

  void pack(MemorySegment host, MemorySegment device, Runs runs) {
    each(
        runs,
        (worker, from, to, values) -> {
          if (single) {
            double[] in = wide[worker];
            float[] out = narrow[worker];
            MemorySegment.copy(host, JAVA_DOUBLE_UNALIGNED, from * Double.BYTES, in, 0, values);
            for (int i = 0; i < values; i++) {
              out[i] = (float) in[i];
            }
            MemorySegment.copy(out, 0, device, JAVA_FLOAT_UNALIGNED, to * Float.BYTES, values);
          } else {
            copy(host, from, device, to, values);
          }
        });
  }

  void unpack(MemorySegment device, MemorySegment host, Runs runs) {
    each(
        runs,
        (worker, to, from, values) -> {
          if (single) {
            float[] in = narrow[worker];
            double[] out = wide[worker];
            MemorySegment.copy(device, JAVA_FLOAT_UNALIGNED, from * Float.BYTES, in, 0, values);
            for (int i = 0; i < values; i++) {
              out[i] = in[i];
            }
            MemorySegment.copy(out, 0, host, JAVA_DOUBLE_UNALIGNED, to * Double.BYTES, values);
          } else {
            copy(device, from, host, to, values);
          }
        });
  }

  private static void copy(MemorySegment in, long from, MemorySegment out, long to, long values) {
    MemorySegment.copy(in, from * Double.BYTES, out, to * Double.BYTES, values * Double.BYTES);
  }

  private void each(Runs runs, Copy copy) {
    long total = runs.count() * runs.length();
    int most = single ? CHUNK : Integer.MAX_VALUE;
    workers.split(
        total,
        total,
        (worker, from, to) -> {
          for (long at = from; at < to; ) {
            long run = at / runs.length();
            long i = at % runs.length();
            int values = (int) Math.min(Math.min(runs.length() - i, to - at), most);
            copy.run(
                worker,
                runs.host() + run * runs.hostStride() + i,
                runs.device() + run * runs.deviceStride() + i,
                values);
            at += values;
          }
        });
  }
}
