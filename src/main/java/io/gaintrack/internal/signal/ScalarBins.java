package io.gaintrack.internal.signal;

import static io.gaintrack.internal.signal.Spectra.REACH;
import static io.gaintrack.internal.signal.Spectra.WIDEST;

/** The reference loops. Like {@link ScalarFft}, they work on copies in the heap. */
final class ScalarBins implements Bins {
  private final Spectra spectra;
  private final int n;
  private final float[] x;
  private final float[] error;
  private final float[] precision;
  private final float[] plane;
  private final float[] padded;
  private final float[] sums = new float[3 * WIDEST];

  /** W, H, P and C. */
  private final float[] w;

  /** The echo, its trace and the doubt. */
  private final float[] y;

  ScalarBins(Spectra spectra) {
    this.spectra = spectra;
    n = spectra.bins;
    x = new float[2 * n];
    error = new float[2 * n];
    precision = new float[n];
    plane = new float[n];
    padded = new float[n + 2 * REACH];
    w = new float[Spectra.PLANES * n];
    y = new float[5 * n];
  }

  @Override
  public void predict(long input, long partition) {
    spectra.read(input, x);
    spectra.read(partition, w);
    spectra.read(spectra.echo, y);
    for (int i = 0; i < n; i++) {
      float re = x[i];
      float im = x[n + i];
      y[i] += re * w[i] - im * w[n + i];
      y[n + i] += re * w[n + i] + im * w[i];
      y[2 * n + i] += re * w[2 * n + i] - im * w[3 * n + i];
      y[3 * n + i] += re * w[3 * n + i] + im * w[2 * n + i];
      y[4 * n + i] += w[4 * n + i] * (re * re + im * im);
    }
    spectra.write(y, spectra.echo);
  }

  @Override
  public void move(float advance, float gain) {
    spectra.read(spectra.frequency, plane);
    spectra.read(spectra.echo, y);
    for (int i = 0; i < n; i++) {
      float angle = plane[i] * -advance;
      float cos = (1 - angle * angle * 0.5f) * gain;
      float sin = angle * gain;
      float re = y[i] * cos - y[n + i] * sin;
      float im = y[i] * sin + y[n + i] * cos;
      y[i] = re;
      y[n + i] = im;
      x[i] = im * plane[i];
      x[n + i] = -(re * plane[i]);
    }
    spectra.write(y, spectra.echo);
    spectra.write(x, spectra.echoSlope);
  }

  @Override
  public void power(long spectrum) {
    spectra.read(spectrum, x);
    spectra.read(spectra.sums, sums);
    for (int i = 0; i < n; i++) {
      plane[i] = x[i] * x[i] + x[n + i] * x[n + i];
      sums[i % WIDEST] += plane[i];
    }
    spectra.write(plane, spectra.precision);
    spectra.write(sums, spectra.sums);
  }

  @Override
  public void weigh(float doubtShare, float noiseShare, float floor) {
    spectra.read(spectra.precision, precision);
    spectra.read(spectra.noise, plane);
    spectra.read(spectra.echo, y);
    spectra.read(spectra.error, error);
    for (int i = 0; i < n; i++) {
      plane[i] = (precision[i] - plane[i]) * NOISE_RATE + plane[i] + TINY;
      float inverse = 1 / (y[4 * n + i] * doubtShare + plane[i] * noiseShare + floor);
      precision[i] = inverse * doubtShare;
      error[i] *= inverse;
      error[n + i] *= inverse;
    }
    spectra.write(plane, spectra.noise);
    spectra.write(precision, spectra.precision);
    spectra.write(error, spectra.error);
  }

  @Override
  public void correlate(long spectrum) {
    spectra.read(spectrum, x);
    spectra.read(spectra.error, error);
    spectra.read(spectra.precision, precision);
    spectra.read(spectra.sums, sums);
    for (int i = 0; i < n; i++) {
      float score = x[i] * error[i] + x[n + i] * error[n + i];
      sums[i % WIDEST] += score;
      sums[WIDEST + i % WIDEST] += score * score;
      sums[2 * WIDEST + i % WIDEST] += (x[i] * x[i] + x[n + i] * x[n + i]) * precision[i];
    }
    spectra.write(sums, spectra.sums);
  }

  @Override
  public void learn(long input, long partition, Update update) {
    spectra.read(input, x);
    spectra.read(partition, w);
    spectra.read(spectra.error, error);
    spectra.read(spectra.precision, precision);
    for (int i = 0; i < n; i++) {
      float re = x[i];
      float im = x[n + i];
      float p = w[4 * n + i];
      float pullRe = re * error[i] + im * error[n + i];
      float pullIm = re * error[n + i] - im * error[i];
      float unit = 1 / (Math.abs(pullRe) + Math.abs(pullIm) + TINY);
      w[5 * n + i] = w[5 * n + i] * update.coherenceKept + pullRe * unit;
      w[6 * n + i] = w[6 * n + i] * update.coherenceKept + pullIm * unit;
      float stepRe = p * pullRe;
      float stepIm = p * pullIm;
      float gain = p * (re * re + im * im) * precision[i];
      float kept = (1 - gain * 0.5f) * update.traceKept;
      float wRe = w[i] + stepRe;
      float wIm = w[n + i] + stepIm;
      float hRe = w[2 * n + i] * kept + stepRe;
      float hIm = w[3 * n + i] * kept + stepIm;
      float drift = (wRe * wRe + wIm * wIm) * update.drift + update.floor;
      float trend = (hRe * hRe + hIm * hIm) * update.trend;
      p = p * (update.inflation - gain * update.learned) + (drift + trend);
      w[i] = wRe;
      w[n + i] = wIm;
      w[2 * n + i] = hRe;
      w[3 * n + i] = hIm;
      w[4 * n + i] = p > update.ceiling ? update.ceiling : p;
    }
    spectra.write(w, partition);
  }

  @Override
  public void interpolate(long from, float[] kernel, long to) {
    spectra.read(from - (long) REACH * Float.BYTES, padded);
    for (int i = 0; i < n; i++) {
      float sum = 0;
      for (int j = 0; j <= 2 * REACH; j++) {
        sum += padded[i + j] * kernel[j];
      }
      plane[i] = sum;
    }
    spectra.write(plane, to);
  }
}
