package io.gaintrack.signal;

import io.gaintrack.Backend;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.signal.BlockFilter;
import io.gaintrack.internal.signal.FilterDesign;
import io.gaintrack.internal.signal.Transfer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * Learns the impulse response from one or more input signals to a target signal, and takes what the
 * inputs explain out of the target. For an echo canceller the input is what the loudspeaker played,
 * and the target what the microphone heard.
 *
 * {@snippet :
 * try (AdaptiveFilter filter = AdaptiveFilter.create(2048)) {
 *   filter.process(far, microphone, cleaned);
 * }
 * }
 *
 * <p>The default is a partitioned frequency-domain Kalman filter (Kuech, Mabande and Enzner 2014)
 * that learns its own drift and noise. It has no step size, needs no double-talk detector, and does
 * not depend on the level of any signal. No block of the residual is more than 6 dB louder than
 * that block of the target.
 *
 * <p>The residual does not depend on how the samples are cut into calls, on the back end, or on the
 * vector width. The state is off-heap, in float32, and {@link #close} frees it. One thread at a
 * time may use a filter. A bad argument throws {@link IllegalArgumentException} or {@link
 * IndexOutOfBoundsException} and changes nothing.
 */
public final class AdaptiveFilter implements AutoCloseable {
  /** Leaves room for a residual that is louder than the target. */
  private static final double LARGEST_SAMPLE = 1e300;

  private final FilterDesign design;
  private final Arena arena;
  private final BlockFilter engine;

  private AdaptiveFilter(FilterDesign design, Backend backend) {
    boolean simd = isSimd(backend);
    this.design = design;
    arena = Arena.ofShared();
    try {
      engine = new BlockFilter(design, simd, arena);
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  private static boolean isSimd(Backend backend) {
    if (backend == Backend.OPENCL) {
      throw new IllegalArgumentException("an adaptive filter runs on the SIMD or SCALAR back end");
    }
    if (Objects.requireNonNull(backend) == Backend.SIMD && VectorSupport.obstacle().isPresent()) {
      throw new UnsupportedOperationException(VectorSupport.obstacle().orElseThrow());
    }
    return backend == Backend.SIMD;
  }

  /** Returns a filter for one input, with blocks of about taps/16 samples, from 32 to 1,024. */
  public static AdaptiveFilter create(int taps) {
    return create(taps, FilterDesign.defaultBlock(taps), 1);
  }

  /** Returns a filter on the best back end. See {@link #create(int, int, int, Backend)}. */
  public static AdaptiveFilter create(int taps, int blockSize, int channels) {
    return create(taps, blockSize, channels, Backend.best());
  }

  /**
   * Returns a filter that has learned nothing yet.
   *
   * @param taps the length of each input's response, up to 4,194,304
   * @param blockSize the samples between two updates, from 16 to 16,384; a power of two is fastest
   * @param channels the number of inputs, up to 64
   * @throws UnsupportedOperationException if this JVM cannot run the back end
   */
  public static AdaptiveFilter create(int taps, int blockSize, int channels, Backend backend) {
    return new AdaptiveFilter(
        new FilterDesign(taps, blockSize, channels, OptionalDouble.empty()), backend);
  }

  /**
   * Returns frequency-domain NLMS, the plain baseline: W += μ·X̄E/(Σ|X|² + ε) in each bin. A second
   * voice in the target disturbs it.
   *
   * @param step μ, above 0 and at most 1
   */
  public static AdaptiveFilter nlms(
      int taps, int blockSize, int channels, double step, Backend backend) {
    return new AdaptiveFilter(
        new FilterDesign(taps, blockSize, channels, OptionalDouble.of(step)), backend);
  }

  /** Processes whole arrays, whose lengths must match, and returns {@code residual}. */
  public double[] process(double[] input, double[] target, double[] residual) {
    if (input.length != (long) target.length * channels() || residual.length != target.length) {
      throw new IllegalArgumentException(
          "a target of %d samples needs an input of %d and a residual of %d, not %d and %d"
              .formatted(
                  target.length,
                  (long) target.length * channels(),
                  target.length,
                  input.length,
                  residual.length));
    }
    return process(input, target, residual, 0, target.length);
  }

  /**
   * Takes the next {@code count} samples of each signal, and returns {@code residual}, with as many
   * written to it. Once the JVM has compiled it, this allocates nothing.
   *
   * <p>The residual is the target less its prediction, {@link #latency} samples late. Each block is
   * predicted before it is learned. To get the end of a recording, follow it with that many zeros.
   *
   * @param input the channels interleaved: sample i of channel c is at i·channels + c
   * @param residual may be {@code target} itself
   * @param offset the first i, in all three arrays
   * @throws IllegalArgumentException if a sample is NaN, or beyond ±1e300
   */
  public double[] process(
      double[] input, double[] target, double[] residual, int offset, int count) {
    requireOpen();
    Objects.checkFromIndexSize(offset, count, target.length);
    Objects.checkFromIndexSize(offset, count, residual.length);
    Objects.checkFromIndexSize(offset, count, input.length / channels());
    requireSamples("input", input, offset * channels(), (offset + count) * channels());
    requireSamples("target", target, offset, offset + count);
    engine.process(input, target, residual, offset, offset + count);
    return residual;
  }

  private static void requireSamples(String name, double[] samples, int from, int to) {
    for (int i = from; i < to; i++) {
      if (!(Math.abs(samples[i]) <= LARGEST_SAMPLE)) {
        throw new IllegalArgumentException(
            name + "[" + i + "] is " + samples[i] + "; a sample must be a number within ±1e300");
      }
    }
  }

  /**
   * Returns the response to one input, as of the last whole block: element j weighs that input's
   * sample of j steps ago.
   *
   * @param channel counts from 0
   */
  public double[] impulseResponse(int channel) {
    requireOpen();
    return engine.response(Objects.checkIndex(channel, channels()));
  }

  /** Returns by how many samples the residual lags the target, which is the block size. */
  public int latency() {
    return design.block();
  }

  /** Returns the length of each input's response. */
  public int taps() {
    return design.taps();
  }

  /** Returns the number of inputs. */
  public int channels() {
    return design.channels();
  }

  /** Writes a checkpoint to a file, atomically: a failure leaves an earlier file whole. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes a checkpoint, from which a filter goes on to the same bits, even within a block. */
  public void writeTo(OutputStream out) throws IOException {
    requireOpen();
    var writer = new CheckpointWriter(out, FilterDesign.KIND);
    design.writeTo(writer);
    engine.transfer(Transfer.to(writer));
    writer.finish();
  }

  /**
   * Returns the filter that {@link #save} wrote, on the best back end.
   *
   * @throws IOException also if the file is damaged, truncated, or from a newer release
   */
  public static AdaptiveFilter load(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return readFrom(in, Backend.best());
    } catch (CheckpointException e) {
      throw new CheckpointException(file + ": " + e.getMessage());
    }
  }

  /** Returns the filter that {@link #writeTo} wrote. Reads no byte past the checkpoint. */
  public static AdaptiveFilter readFrom(InputStream in, Backend backend) throws IOException {
    var reader = CheckpointReader.open(in, FilterDesign.KIND);
    var filter = new AdaptiveFilter(FilterDesign.readFrom(reader), backend);
    try {
      filter.engine.transfer(Transfer.from(reader));
      reader.finish();
      return filter;
    } catch (IOException | RuntimeException e) {
      filter.close();
      throw e;
    }
  }

  /** Frees the state. Closing twice does no harm. */
  @Override
  public void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }

  private void requireOpen() {
    if (!arena.scope().isAlive()) {
      throw new IllegalStateException("the filter is closed");
    }
  }
}
