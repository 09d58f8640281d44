package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;

/**
 * How filters map to work-items and to memory; layout.cl has the device's side of it.
 *
 * @param held whether a work-item holds its filters' state in private memory during a launch
 * @param lanes filters in a work-item, for devices that want explicit vectors
 * @param block filters whose values are interleaved
 * @param team work-items that share a filter; 1 if the state is held, and otherwise {@code lanes}
 *     and {@code block} are
 */
record Shape(Rule.Kind kind, int n, boolean single, boolean held, int lanes, int block, int team) {
  /** μ and R̂ come before a filter's state. */
  static final int PARAMETERS = 2;

  /** A whole number of warps or wavefronts on every GPU. */
  private static final int GPU_BLOCK = 64;

  // The most weights whose state a work-item holds: a GPU has it in registers, a CPU on the stack.
  private static final int GPU_PRIVATE_WEIGHTS = 32;
  private static final int CPU_PRIVATE_WEIGHTS = 256;

  /** A state and a row of this size leave enough of a GPU's 255 registers for the arithmetic. */
  private static final int GPU_PRIVATE_BYTES = 640;

  private static final int LARGEST_TEAM = 256;

  static Shape of(DeviceInfo device, Rule.Kind kind, int n, boolean single) {
    long bytes = (kind.stateSize(n) + (long) n) * (single ? Float.BYTES : Double.BYTES);
    boolean held =
        device.isCpu()
            ? n <= CPU_PRIVATE_WEIGHTS
            : n <= GPU_PRIVATE_WEIGHTS && bytes <= GPU_PRIVATE_BYTES;
    if (!held) {
      int team = Math.min(Integer.highestOneBit(n), LARGEST_TEAM);
      return new Shape(kind, n, single, false, 1, 1, team).within(device.largestGroup());
    }
    if (device.isCpu()) {
      int lanes = Math.clamp(Integer.highestOneBit(device.floatLanes()) / (single ? 1 : 2), 1, 16);
      return new Shape(kind, n, single, true, lanes, lanes, 1);
    }
    return new Shape(kind, n, single, true, 1, GPU_BLOCK, 1).within(device.largestGroup());
  }

  /** The same, in work-groups of at most so many work-items. */
  Shape within(int largestGroup) {
    int items = Math.min(groupSize(), Integer.highestOneBit(largestGroup));
    return new Shape(kind, n, single, held, lanes, held ? items * lanes : 1, held ? 1 : items);
  }

  /** The options that the kernels are compiled with. */
  String options() {
    // Some devices flush float32 subnormals unasked. Asking all to do so leaves one case to test.
    var options = new StringBuilder(single ? "-cl-denorms-are-zero -D FLOAT64=0" : "-D FLOAT64=1");
    options.append(" -D HELD=").append(held ? 1 : 0);
    options.append(" -D N=").append(n).append(" -D LANES=").append(lanes);
    options.append(" -D BLOCK=").append(block).append(" -D TEAM=").append(team);
    for (Rule.Kind each : Rule.Kind.values()) {
      options.append(" -D ").append(each).append(each == kind ? "=1" : "=0");
    }
    return options.toString();
  }

  /** The work-items in a work-group of the filter kernels. */
  int groupSize() {
    return team * block / lanes;
  }

  /** The values that the device holds for a filter. */
  long values() {
    return PARAMETERS + (long) kind.stateSize(n);
  }

  long bytes(long values) {
    return values * (single ? Float.BYTES : Double.BYTES);
  }

  /** A count of filters or streams, rounded up to whole blocks. */
  int padded(int count) {
    return Math.ceilDiv(count, block) * block;
  }

  /**
   * Where a filter's or stream's first value is, if each has so many. The rest are a block apart.
   */
  long column(int index, long values) {
    return index / block * values * block + index % block;
  }

  /** Reads a filter's state from memory that starts at a block. */
  double[] state(MemorySegment memory, int filter) {
    double[] state = new double[kind.stateSize(n)];
    long first = column(filter, values()) + (long) PARAMETERS * block;
    for (int i = 0; i < state.length; i++) {
      state[i] = get(memory, first + (long) i * block);
    }
    return state;
  }

  void setState(MemorySegment memory, int filter, double[] state) {
    long first = column(filter, values()) + (long) PARAMETERS * block;
    for (int i = 0; i < state.length; i++) {
      set(memory, first + (long) i * block, state[i]);
    }
  }

  double get(MemorySegment memory, long index) {
    return single ? RealF32.get(memory, index) : RealF64.get(memory, index);
  }

  void set(MemorySegment memory, long index, double value) {
    if (single) {
      RealF32.set(memory, index, (float) value);
    } else {
      RealF64.set(memory, index, value);
    }
  }
}
