package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * One vector of filters of the same kind, a filter in each lane. No operation crosses lanes, so a
 * filter's bits depend on neither its neighbours nor the vector width.
 *
 * <p>Memory is a row of slots, each one vector: the registers below, then the state, then whatever
 * else the kind needs. A step is two short methods, which C2 compiles far sooner than one long one.
 */
abstract class LaneGroup {
  static final int MU = 0;
  static final int NOISE = 1;

  /** δ = y − θ·x. */
  static final int DELTA = 2;

  /** The gain's denominator D. */
  static final int DENOMINATOR = 3;

  /** −1/D, or NaN once the filter has diverged. */
  static final int SCALE = 4;

  /** What K2's meta-step has in place of δ. */
  static final int RESIDUAL = 5;

  static final int STATE = 6;

  /** Groups that take their steps by turns. */
  private static final int TEAM = 4;

  /** More steps than a tile holds. */
  private static final long FLUSH_INTERVAL = 4096;

  final Workspace space;
  final MemorySegment memory;

  /** The bytes in n slots. */
  final long plane;

  private final int lanes;
  private final int stateSize;
  private MemorySegment marked = MemorySegment.NULL;

  LaneGroup(Workspace space, Rule.Kind kind, int extraSlots) {
    this.space = space;
    lanes = space.lanes();
    stateSize = kind.stateSize(space.n());
    memory = space.allocate((long) (STATE + stateSize + extraSlots) * lanes);
    plane = (long) space.n() * lanes * space.elementBytes();
  }

  /** Returns a group whose lanes all follow one rule, and have learned nothing. */
  static LaneGroup create(Workspace space, Rule rule) {
    boolean single = space.single();
    LaneGroup group =
        switch (rule.kind()) {
          case LMS, NLMS ->
              single ? new LmsLanesF32(space, rule.kind()) : new LmsLanesF64(space, rule.kind());
          case K1 -> single ? new K1LanesF32(space) : new K1LanesF64(space);
          case K2 -> single ? new K2LanesF32(space) : new K2LanesF64(space);
          case IDBD -> single ? new IdbdLanesF32(space) : new IdbdLanesF64(space);
          case KALMAN -> new KalmanLanes(space);
        };
    group.restart(rule);
    return group;
  }

  /** Gives every lane this rule, and zero weights. */
  final void restart(Rule rule) {
    double[] state = rule.initialState(new double[space.n()]);
    for (int lane = 0; lane < lanes; lane++) {
      setRule(lane, rule);
      setState(lane, state);
    }
  }

  void setRule(int lane, Rule rule) {
    set(MU, lane, rule.free());
    set(NOISE, lane, rule.noise());
  }

  final double[] state(int lane) {
    double[] state = new double[stateSize];
    for (int i = 0; i < stateSize; i++) {
      state[i] = space.get(memory, (long) (STATE + i) * lanes + lane);
    }
    return state;
  }

  final void setState(int lane, double[] state) {
    for (int i = 0; i < stateSize; i++) {
      set(STATE + i, lane, state[i]);
    }
  }

  final void set(int slot, int lane, double value) {
    space.set(memory, (long) slot * lanes + lane, value);
  }

  /** Remembers the state for {@link #rollBack}. */
  final void mark() {
    if (marked.byteSize() == 0) {
      marked = space.arena().allocate(memory.byteSize());
    }
    marked.copyFrom(memory);
  }

  final void rollBack() {
    memory.copyFrom(marked);
  }

  /**
   * Has groups learn from the first rows of a tile each, and write their errors to it. A filter's
   * errors are NaN from the step at which it diverges.
   *
   * @param first the first of {@code count} groups, which has tile 0
   * @param stepsBefore the steps that the groups have taken
   */
  static void learn(
      LaneGroup[] groups, int first, Tile[] tiles, int count, int steps, long stepsBefore) {
    long flushAt = FLUSH_INTERVAL - 1 - stepsBefore % FLUSH_INTERVAL;
    for (int from = 0; from < count; from += TEAM) {
      int to = Math.min(count, from + TEAM);
      // Step −1 finds the first DELTA with the same kernel, which keeps the bits in any tiling.
      for (int step = -1; step < steps; step++) {
        step(groups, first, tiles, from, to, step, Math.min(step + 1, steps - 1));
        for (int k = from; step == flushAt && k < to; k++) {
          groups[first + k].flushTiny();
        }
      }
    }
  }

  /**
   * Each half of a step waits for the sum that ends the other. Taking turns gives the processor
   * independent work meanwhile, and changes no bit.
   */
  private static void step(
      LaneGroup[] groups, int first, Tile[] tiles, int from, int to, int step, int next) {
    for (int k = from; k < to; k++) {
      if (step < 0) {
        groups[first + k].begin();
      } else {
        groups[first + k].formGain(tiles[k], step);
      }
    }
    for (int k = from; k < to; k++) {
      Tile tile = tiles[k];
      groups[first + k].advance(tile.rows(), tile.at(Math.max(step, 0)), tile.at(next));
    }
  }

  /** Makes the next {@link #advance} leave the state as it is. */
  abstract void begin();

  /** Sets SCALE for a step, and writes its error. */
  abstract void formGain(Tile tile, int step);

  /** Updates the weights for one row, and in the same pass sets DELTA for the next. */
  abstract void advance(MemorySegment rows, long at, long next);

  /** Zeroes the state that is about to turn subnormal. */
  abstract void flushTiny();

  /** Writes the errors of a tile's first row to it, and learns nothing. */
  abstract void measure(Tile tile);
}
