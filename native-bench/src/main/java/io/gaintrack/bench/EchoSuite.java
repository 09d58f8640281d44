package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.bench.echo.EchoAccuracy;
import io.gaintrack.bench.echo.EchoBenchmark;
import java.io.IOException;
import java.util.List;

/** The adaptive filter against speexdsp, at the same block size. A step is one sample. */
final class EchoSuite implements Suite {
  @Override
  public String title() {
    return "Echo";
  }

  @Override
  public List<Comparison> comparisons() {
    return List.of(
        row(FULL, 2048, 64),
        row(FULL, 2048, 128),
        row(SMOKE, 2048, 256),
        row(QUICK, 16_384, 256),
        row(FULL, 16_384, 1024));
  }

  private static Comparison row(Effort effort, int taps, int block) {
    Object[] params = {"taps", taps, "block", block};
    return new Comparison(
        effort,
        "%,d taps in blocks of %,d, float32: vs speexdsp".formatted(taps, block),
        Case.of(EchoBenchmark.class, "gaintrack", EchoBenchmark.SAMPLES, params),
        Case.of(EchoBenchmark.class, "speexdsp", EchoBenchmark.SAMPLES, params),
        1.5);
  }

  @Override
  public String appendix() throws IOException {
    return EchoAccuracy.table();
  }
}
