package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.cli.console.Progress;
import io.gaintrack.internal.report.FilterReport;
import io.gaintrack.signal.AdaptiveFilter;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One pass over two signals, with a filter for each channel of the target. */
final class FilterRun {
  /** Takes the output, a frame of all the target's channels at a time. */
  @FunctionalInterface
  interface Sink {
    void write(double[] frame) throws IOException;
  }

  private static final int FRAMES = 4096;

  final FilterReport report = new FilterReport();

  /** By the names of their channels, as they were before the zeros that flush the filters. */
  final Map<String, double[]> responses = new LinkedHashMap<>();

  private final Signal input;
  private final Signal target;
  private final SignalSurvey survey;
  private final List<AdaptiveFilter> filters;
  private final int latency;
  private final double[] inputs;
  private final double[] interleaved;
  private final double[][] residuals;
  private final double[] frame;

  /** The target's squares, in a ring, until their residuals come. */
  private final double[] waiting;

  private long delayLeft;
  private long taken;

  FilterRun(
      Signal input, Signal target, SignalSurvey survey, long delay, List<AdaptiveFilter> filters) {
    this.input = input;
    this.target = target;
    this.survey = survey;
    this.filters = filters;
    delayLeft = delay;
    latency = filters.getFirst().latency();
    inputs = new double[FRAMES * survey.inputOffsets.length];
    interleaved = new double[FRAMES * filters.size()];
    residuals = new double[filters.size()][FRAMES];
    frame = new double[filters.size()];
    waiting = new double[latency];
  }

  void run(Sink sink, Progress progress) throws IOException {
    while (delayLeft < 0) {
      int skipped = input.read(inputs, 0, (int) Math.min(FRAMES, -delayLeft));
      delayLeft = skipped == 0 ? 0 : delayLeft + skipped;
    }
    for (int count; (count = target.read(interleaved, 0, FRAMES)) > 0; ) {
      subtract(survey.targetOffsets, interleaved, 0, count);
      readInputs(count);
      filter(count, sink);
      progress.update(target.progress());
    }
    keepResponses();
    Arrays.fill(inputs, 0);
    Arrays.fill(interleaved, 0);
    for (int left = latency; left > 0; left -= FRAMES) {
      filter(Math.min(left, FRAMES), sink);
    }
  }

  /** The input is silent before its start and after its end. */
  private void readInputs(int count) throws IOException {
    int silent = (int) Math.min(count, delayLeft);
    delayLeft -= silent;
    Arrays.fill(inputs, 0);
    subtract(survey.inputOffsets, inputs, silent, input.read(inputs, silent, count - silent));
  }

  private static void subtract(double[] offsets, double[] samples, int first, int count) {
    for (int frame = first; frame < first + count; frame++) {
      for (int channel = 0; channel < offsets.length; channel++) {
        samples[frame * offsets.length + channel] -= offsets[channel];
      }
    }
  }

  private void filter(int count, Sink sink) throws IOException {
    for (int channel = 0; channel < frame.length; channel++) {
      double[] samples = residuals[channel];
      for (int i = 0; i < count; i++) {
        samples[i] = interleaved[i * frame.length + channel];
      }
      filters.get(channel).process(inputs, samples, samples, 0, count);
    }
    for (int i = 0; i < count; i++) {
      emit(i, sink);
    }
  }

  private void emit(int i, Sink sink) throws IOException {
    double before = 0;
    double after = 0;
    for (int channel = 0; channel < frame.length; channel++) {
      double sample = interleaved[i * frame.length + channel];
      before += sample * sample;
      after += residuals[channel][i] * residuals[channel][i];
      frame[channel] = residuals[channel][i] + survey.targetOffsets[channel];
    }
    int slot = (int) (taken % latency);
    if (taken++ >= latency) {
      report.add(waiting[slot], after);
      sink.write(frame);
    }
    waiting[slot] = before;
  }

  private void keepResponses() {
    List<String> from = input.channels();
    List<String> to = target.channels();
    for (int t = 0; t < to.size(); t++) {
      for (int f = 0; f < from.size(); f++) {
        responses.put(from.get(f) + " to " + to.get(t), filters.get(t).impulseResponse(f));
      }
    }
  }
}
