package io.gaintrack.internal.signal;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.Arrays;

/** Collects samples into blocks, and for each block predicts the echo, subtracts it and learns. */
public final class BlockFilter {
  /** Constraining after every block would double the time, and gains nothing. */
  private static final int BLOCKS_TO_A_CONSTRAINT = 4;

  private final FilterDesign design;
  private final Partitions partitions;
  private final PathMotion motion;
  private final Adaptation adaptation;
  private final EchoSubtractor subtractor;
  private final Conditioner[] inputs;
  private final Conditioner target;
  private final float[] echo;
  private final float[] error;
  private final double[][] inputBlocks;
  private final double[] targetBlock;

  /** The residual of the block before the one that is being collected. */
  private final double[] residualBlock;

  private int collected;
  private int unconstrained;

  public BlockFilter(FilterDesign design, boolean simd, Arena arena) {
    this.design = design;
    int block = design.block();
    partitions = new Partitions(design, simd, arena);
    motion = new PathMotion(block);
    adaptation =
        design.nlmsStep().isPresent()
            ? new NlmsAdaptation(design, partitions, design.nlmsStep().getAsDouble())
            : new KalmanAdaptation(design, partitions, motion);
    subtractor = new EchoSubtractor(block);
    inputs = new Conditioner[design.channels()];
    Arrays.setAll(inputs, _ -> new Conditioner(block));
    target = new Conditioner(block);
    echo = new float[block];
    error = new float[block];
    inputBlocks = new double[design.channels()][block];
    targetBlock = new double[block];
    residualBlock = new double[block];
  }

  /** Takes the frames {@code from} up to {@code to}, and gives the residual of a block earlier. */
  public void process(double[] input, double[] wanted, double[] residual, int from, int to) {
    int channels = inputs.length;
    for (int at = from; at < to; ) {
      int part = Math.min(to - at, targetBlock.length - collected);
      for (int channel = 0; channel < channels; channel++) {
        double[] block = inputBlocks[channel];
        for (int i = 0; i < part; i++) {
          block[collected + i] = input[(at + i) * channels + channel];
        }
      }
      System.arraycopy(wanted, at, targetBlock, collected, part);
      System.arraycopy(residualBlock, collected, residual, at, part);
      at += part;
      collected += part;
      if (collected == targetBlock.length) {
        collected = 0;
        step();
      }
    }
  }

  private void step() {
    condition();
    partitions.push(inputs);
    // Digital silence in the target is a muted microphone, and says nothing about the room.
    if (target.isSilent() || !anyInputRings() || !cancelAndLearn()) {
      System.arraycopy(targetBlock, 0, residualBlock, 0, targetBlock.length);
      subtractor.reset();
    }
    motion.tick();
    if (++unconstrained == BLOCKS_TO_A_CONSTRAINT || motion.isOverdue()) {
      partitions.constrain(motion);
      motion.folded();
      unconstrained = 0;
    }
  }

  private void condition() {
    for (int channel = 0; channel < inputs.length; channel++) {
      if (inputs[channel].take(inputBlocks[channel])) {
        partitions.forgetInput(channel);
        forget(channel);
      }
    }
    if (target.take(targetBlock)) {
      forgetAll();
    }
  }

  private boolean anyInputRings() {
    for (int channel = 0; channel < inputs.length; channel++) {
      if (partitions.isRinging(channel)) {
        return true;
      }
    }
    return false;
  }

  /** Returns false if float32 overflowed, and the filter has had to start again. */
  private boolean cancelAndLearn() {
    adaptation.prepare(inputs, target);
    partitions.predict(motion, echo);
    float scale = 1f / design.bins();
    double errorEnergy = 0;
    for (int i = 0; i < echo.length; i++) {
      echo[i] *= scale;
      error[i] = target.samples[i] - echo[i];
      errorEnergy += error[i] * error[i];
    }
    partitions.setError(error);
    if (!Double.isFinite(errorEnergy) || !adaptation.learn(errorEnergy, target.energy())) {
      forgetAll();
      return false;
    }
    subtractor.subtract(echo, targetBlock, target, residualBlock);
    return true;
  }

  private void forget(int channel) {
    partitions.forgetResponse(channel);
    adaptation.reset(channel);
  }

  private void forgetAll() {
    for (int channel = 0; channel < inputs.length; channel++) {
      forget(channel);
    }
    adaptation.reset();
    motion.reset();
    subtractor.reset();
  }

  /** One channel's taps, in the units of the caller's signals. */
  public double[] response(int channel) {
    double[] taps = partitions.response(channel, motion);
    for (int i = 0; i < taps.length; i++) {
      taps[i] = taps[i] * target.unit() * inputs[channel].scale();
    }
    return taps;
  }

  public void transfer(Transfer state) throws IOException {
    collected = state.count(collected, targetBlock.length - 1);
    unconstrained = state.count(unconstrained, BLOCKS_TO_A_CONSTRAINT - 1);
    for (int channel = 0; channel < inputs.length; channel++) {
      state.values(inputBlocks[channel]);
      inputs[channel].transfer(state);
    }
    state.values(targetBlock);
    target.transfer(state);
    state.values(residualBlock);
    subtractor.transfer(state);
    motion.transfer(state);
    adaptation.transfer(state);
    partitions.transfer(state);
  }
}
