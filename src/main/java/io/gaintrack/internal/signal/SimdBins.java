package io.gaintrack.internal.signal;

import static io.gaintrack.internal.runtime.LanesF32.ORDER;
import static io.gaintrack.internal.runtime.LanesF32.SPECIES;
import static io.gaintrack.internal.runtime.LanesF32.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** {@link ScalarBins} on vectors, to the same bits. */
final class SimdBins implements Bins {
  private static final long SUM = Spectra.WIDEST * Float.BYTES;

  private final Spectra spectra;

  SimdBins(Spectra spectra) {
    this.spectra = spectra;
  }

  @Override
  public void predict(long input, long partition) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long w = partition + i;
      long y = spectra.echo + i;
      long z = spectra.echoTrace + i;
      long u = spectra.doubt + i;
      FloatVector xRe = fromMemorySegment(SPECIES, m, input + i, ORDER);
      FloatVector xIm = fromMemorySegment(SPECIES, m, input + i + plane, ORDER);
      FloatVector wRe = fromMemorySegment(SPECIES, m, w, ORDER);
      FloatVector wIm = fromMemorySegment(SPECIES, m, w + plane, ORDER);
      FloatVector hRe = fromMemorySegment(SPECIES, m, w + 2 * plane, ORDER);
      FloatVector hIm = fromMemorySegment(SPECIES, m, w + 3 * plane, ORDER);
      FloatVector p = fromMemorySegment(SPECIES, m, w + 4 * plane, ORDER);
      FloatVector yRe = fromMemorySegment(SPECIES, m, y, ORDER);
      FloatVector yIm = fromMemorySegment(SPECIES, m, y + plane, ORDER);
      FloatVector zRe = fromMemorySegment(SPECIES, m, z, ORDER);
      FloatVector zIm = fromMemorySegment(SPECIES, m, z + plane, ORDER);
      FloatVector doubt = fromMemorySegment(SPECIES, m, u, ORDER);
      yRe.add(xRe.mul(wRe).sub(xIm.mul(wIm))).intoMemorySegment(m, y, ORDER);
      yIm.add(xRe.mul(wIm).add(xIm.mul(wRe))).intoMemorySegment(m, y + plane, ORDER);
      zRe.add(xRe.mul(hRe).sub(xIm.mul(hIm))).intoMemorySegment(m, z, ORDER);
      zIm.add(xRe.mul(hIm).add(xIm.mul(hRe))).intoMemorySegment(m, z + plane, ORDER);
      doubt.add(p.mul(xRe.mul(xRe).add(xIm.mul(xIm)))).intoMemorySegment(m, u, ORDER);
    }
  }

  @Override
  public void move(float advance, float gain) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long y = spectra.echo + i;
      FloatVector omega = fromMemorySegment(SPECIES, m, spectra.frequency + i, ORDER);
      FloatVector yRe = fromMemorySegment(SPECIES, m, y, ORDER);
      FloatVector yIm = fromMemorySegment(SPECIES, m, y + plane, ORDER);
      FloatVector angle = omega.mul(-advance);
      FloatVector c = angle.mul(angle).mul(-0.5f).add(1).mul(gain);
      FloatVector s = angle.mul(gain);
      FloatVector re = yRe.mul(c).sub(yIm.mul(s));
      FloatVector im = yRe.mul(s).add(yIm.mul(c));
      re.intoMemorySegment(m, y, ORDER);
      im.intoMemorySegment(m, y + plane, ORDER);
      im.mul(omega).intoMemorySegment(m, spectra.echoSlope + i, ORDER);
      re.mul(omega).neg().intoMemorySegment(m, spectra.echoSlope + i + plane, ORDER);
    }
  }

  @Override
  public void power(long spectrum) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long sum = spectra.sums + (i & (SUM - 1));
      FloatVector re = fromMemorySegment(SPECIES, m, spectrum + i, ORDER);
      FloatVector im = fromMemorySegment(SPECIES, m, spectrum + i + plane, ORDER);
      FloatVector power = re.mul(re).add(im.mul(im));
      power.intoMemorySegment(m, spectra.precision + i, ORDER);
      power.add(fromMemorySegment(SPECIES, m, sum, ORDER)).intoMemorySegment(m, sum, ORDER);
    }
  }

  @Override
  public void weigh(float doubtShare, float noiseShare, float floor) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long e = spectra.error + i;
      FloatVector power = fromMemorySegment(SPECIES, m, spectra.precision + i, ORDER);
      FloatVector before = fromMemorySegment(SPECIES, m, spectra.noise + i, ORDER);
      FloatVector doubt = fromMemorySegment(SPECIES, m, spectra.doubt + i, ORDER);
      FloatVector noise = power.sub(before).mul(NOISE_RATE).add(before).add(TINY);
      FloatVector variance = doubt.mul(doubtShare).add(noise.mul(noiseShare)).add(floor);
      FloatVector inverse = variance.broadcast(1f).div(variance);
      noise.intoMemorySegment(m, spectra.noise + i, ORDER);
      inverse.mul(doubtShare).intoMemorySegment(m, spectra.precision + i, ORDER);
      inverse.mul(fromMemorySegment(SPECIES, m, e, ORDER)).intoMemorySegment(m, e, ORDER);
      inverse
          .mul(fromMemorySegment(SPECIES, m, e + plane, ORDER))
          .intoMemorySegment(m, e + plane, ORDER);
    }
  }

  @Override
  public void correlate(long spectrum) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long sum = spectra.sums + (i & (SUM - 1));
      FloatVector re = fromMemorySegment(SPECIES, m, spectrum + i, ORDER);
      FloatVector im = fromMemorySegment(SPECIES, m, spectrum + i + plane, ORDER);
      FloatVector eRe = fromMemorySegment(SPECIES, m, spectra.error + i, ORDER);
      FloatVector eIm = fromMemorySegment(SPECIES, m, spectra.error + i + plane, ORDER);
      FloatVector precision = fromMemorySegment(SPECIES, m, spectra.precision + i, ORDER);
      FloatVector scores = fromMemorySegment(SPECIES, m, sum, ORDER);
      FloatVector squares = fromMemorySegment(SPECIES, m, sum + SUM, ORDER);
      FloatVector information = fromMemorySegment(SPECIES, m, sum + 2 * SUM, ORDER);
      FloatVector score = re.mul(eRe).add(im.mul(eIm));
      FloatVector power = re.mul(re).add(im.mul(im));
      scores.add(score).intoMemorySegment(m, sum, ORDER);
      squares.add(score.mul(score)).intoMemorySegment(m, sum + SUM, ORDER);
      information.add(power.mul(precision)).intoMemorySegment(m, sum + 2 * SUM, ORDER);
    }
  }

  @Override
  public void learn(long input, long partition, Update update) {
    MemorySegment m = offHeap(spectra.memory);
    long plane = spectra.plane;
    for (long i = 0; i < plane; i += STRIDE) {
      long w = partition + i;
      FloatVector xRe = fromMemorySegment(SPECIES, m, input + i, ORDER);
      FloatVector xIm = fromMemorySegment(SPECIES, m, input + i + plane, ORDER);
      FloatVector eRe = fromMemorySegment(SPECIES, m, spectra.error + i, ORDER);
      FloatVector eIm = fromMemorySegment(SPECIES, m, spectra.error + i + plane, ORDER);
      FloatVector precision = fromMemorySegment(SPECIES, m, spectra.precision + i, ORDER);
      FloatVector wRe = fromMemorySegment(SPECIES, m, w, ORDER);
      FloatVector wIm = fromMemorySegment(SPECIES, m, w + plane, ORDER);
      FloatVector hRe = fromMemorySegment(SPECIES, m, w + 2 * plane, ORDER);
      FloatVector hIm = fromMemorySegment(SPECIES, m, w + 3 * plane, ORDER);
      FloatVector p = fromMemorySegment(SPECIES, m, w + 4 * plane, ORDER);
      FloatVector cRe = fromMemorySegment(SPECIES, m, w + 5 * plane, ORDER);
      FloatVector cIm = fromMemorySegment(SPECIES, m, w + 6 * plane, ORDER);
      FloatVector pullRe = xRe.mul(eRe).add(xIm.mul(eIm));
      FloatVector pullIm = xRe.mul(eIm).sub(xIm.mul(eRe));
      FloatVector unit = p.broadcast(1f).div(pullRe.abs().add(pullIm.abs()).add(TINY));
      cRe = cRe.mul(update.coherenceKept).add(pullRe.mul(unit));
      cIm = cIm.mul(update.coherenceKept).add(pullIm.mul(unit));
      FloatVector stepRe = p.mul(pullRe);
      FloatVector stepIm = p.mul(pullIm);
      FloatVector gain = p.mul(xRe.mul(xRe).add(xIm.mul(xIm))).mul(precision);
      FloatVector kept = gain.mul(-0.5f).add(1).mul(update.traceKept);
      wRe = wRe.add(stepRe);
      wIm = wIm.add(stepIm);
      hRe = hRe.mul(kept).add(stepRe);
      hIm = hIm.mul(kept).add(stepIm);
      FloatVector drift = wRe.mul(wRe).add(wIm.mul(wIm)).mul(update.drift).add(update.floor);
      FloatVector trend = hRe.mul(hRe).add(hIm.mul(hIm)).mul(update.trend);
      p = p.mul(gain.mul(-update.learned).add(update.inflation)).add(drift.add(trend));
      p = p.blend(update.ceiling, p.compare(VectorOperators.GT, update.ceiling));
      wRe.intoMemorySegment(m, w, ORDER);
      wIm.intoMemorySegment(m, w + plane, ORDER);
      hRe.intoMemorySegment(m, w + 2 * plane, ORDER);
      hIm.intoMemorySegment(m, w + 3 * plane, ORDER);
      p.intoMemorySegment(m, w + 4 * plane, ORDER);
      cRe.intoMemorySegment(m, w + 5 * plane, ORDER);
      cIm.intoMemorySegment(m, w + 6 * plane, ORDER);
    }
  }

  @Override
  public void interpolate(long from, float[] kernel, long to) {
    MemorySegment m = offHeap(spectra.memory);
    long first = from - (long) Spectra.REACH * Float.BYTES;
    for (long i = 0; i < spectra.plane; i += STRIDE) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int j = 0; j <= 2 * Spectra.REACH; j++) {
        sum =
            fromMemorySegment(SPECIES, m, first + i + (long) j * Float.BYTES, ORDER)
                .mul(kernel[j])
                .add(sum);
      }
      sum.intoMemorySegment(m, to + i, ORDER);
    }
  }
}
