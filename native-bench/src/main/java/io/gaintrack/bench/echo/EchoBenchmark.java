package io.gaintrack.bench.echo;

import io.gaintrack.signal.AdaptiveFilter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Both echo cancellers on the same signals, a block at a call. */
@State(Scope.Thread)
public class EchoBenchmark {
  public static final int SAMPLES = 1 << 15;

  @Param("2048")
  public int taps;

  @Param("256")
  public int block;

  private final double[] residual = new double[SAMPLES];
  private double[] far;
  private double[] microphone;
  private AdaptiveFilter filter;
  private Speex speex;

  @Setup
  public void setUp() {
    Recording recording = Recording.generated(SAMPLES, taps).withNear(0);
    far = recording.far;
    microphone = recording.microphone();
    filter = AdaptiveFilter.create(taps, block, 1);
    speex = new Speex(recording, taps, block);
  }

  @Benchmark
  public void gaintrack() {
    for (int at = 0; at < SAMPLES; at += block) {
      filter.process(far, microphone, residual, at, block);
    }
  }

  @Benchmark
  public void speexdsp() {
    speex.cancel();
  }
}
