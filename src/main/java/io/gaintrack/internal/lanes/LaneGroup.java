package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * One vector of filters of the same kind, a filter in each lane. No operation crosses lanes, so a
 * filter's bits depend on neither its neighbours nor the vector width.
 *
 * <p>Memory is a row of slots, each one vector: the registers below, then the state, then whatever
 * else the kind needs. A step is two short methods, which C2 compiles far sooner than one long one.
 *
 * <p>Kernels loop over slices of one length. C2 then sets up one range check for the loop and not
 * one for each access, which at a small n would take a fifth of the time.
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

  /** More steps than a tile holds. */
  private static final long FLUSH_INTERVAL = 4096;

  final Workspace space;
  final MemorySegment memory;

  /** The bytes in n slots. */
  final long plane;

  private final int lanes;
  private final int stateSize;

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

  /**
   * Learns from a tile's first rows, and writes their errors to it. A filter's errors are NaN from
   * the step at which it diverges.
   *
   * <p>Each half of a step waits for the sum that ends the other. A partner takes its own steps in
   * between, which gives the processor independent work and changes no bit.
   *
   * @param stepsBefore the steps that the group has taken
   */
  final void learn(
      Tile tile, @Nullable LaneGroup partner, Tile partnerTile, int steps, long stepsBefore) {
    begin(tile.rows());
    if (partner != null) {
      partner.begin(partnerTile.rows());
    }
    long flushAt = FLUSH_INTERVAL - 1 - stepsBefore % FLUSH_INTERVAL;
    for (int step = 0; step < steps; step++) {
      formGain(tile, step);
      if (partner != null) {
        partner.formGain(partnerTile, step);
      }
      long at = step * tile.rowBytes();
      advance(tile.rows(), at, at + tile.rowBytes());
      if (partner != null) {
        partner.advance(partnerTile.rows(), at, at + tile.rowBytes());
      }
      if (step == flushAt) {
        flushTiny();
        if (partner != null) {
          partner.flushTiny();
        }
      }
    }
  }

  /** Sets DELTA for the first row. */
  abstract void begin(MemorySegment rows);

  /** Sets SCALE for a step, and writes its error. */
  abstract void formGain(Tile tile, int step);

  /**
   * Updates the weights for one row, and in the same pass sets DELTA for the next. With DELTA and
   * SCALE at zero, the state must stay as it is.
   */
  abstract void advance(MemorySegment rows, long at, long next);

  /** Zeroes the state that is about to turn subnormal. */
  abstract void flushTiny();

  /** Writes the errors of a tile's first row to it, and learns nothing. */
  abstract void measure(Tile tile);
}
