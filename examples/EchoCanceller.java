import io.gaintrack.signal.AdaptiveFilter;

// Cancels an echo as it comes, a frame at a time. The input is what the loudspeaker played, the
// target is what the microphone heard, and the residual is the cleaned signal.

static final int RATE = 16_000;
static final int FRAME = 160;
static final int SECONDS = 6;

void main() {
  var random = new SplittableRandom(1);
  double[] played = DoubleStream.generate(random::nextGaussian).limit(SECONDS * RATE).toArray();
  var room = new TreeMap<>(Map.of(320, 0.6, 1360, -0.3));
  double[] heard = new double[played.length];
  double[] cleaned = new double[played.length];
  try (AdaptiveFilter filter = AdaptiveFilter.create(2048)) {
    for (int second = 1; second <= SECONDS; second++) {
      if (second == 4) {
        System.out.println("someone opens a door");
        room.put(720, 0.4);
      }
      int start = (second - 1) * RATE;
      for (int frame = start; frame < start + RATE; frame += FRAME) {
        for (int t = frame; t < frame + FRAME; t++) {
          heard[t] = 0.01 * random.nextGaussian();
          for (var reflection : room.headMap(t + 1).entrySet()) {
            heard[t] += reflection.getValue() * played[t - reflection.getKey()];
          }
        }
        filter.process(played, heard, cleaned, frame, FRAME);
      }
      double ratio = energy(heard, start) / energy(cleaned, start);
      System.out.printf("second %d, dB quieter: %.1f%n", second, 10 * Math.log10(ratio));
    }
    System.out.printf("the door's reflection: %.3f%n", filter.impulseResponse(0)[720]);
    System.out.printf("the output is %d samples late%n", filter.latency());
  }
}

double energy(double[] signal, int start) {
  return Arrays.stream(signal, start, start + RATE).map(sample -> sample * sample).sum();
}
