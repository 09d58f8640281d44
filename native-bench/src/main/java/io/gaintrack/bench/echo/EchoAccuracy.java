package io.gaintrack.bench.echo;

import io.gaintrack.signal.AdaptiveFilter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** How much echo each canceller removes, with 2,048 taps. */
public final class EchoAccuracy {
  private static final int TAPS = 2048;
  private static final Path RECORDED = Path.of("..", "..", "shared", "data", "echo");

  private EchoAccuracy() {}

  /** A Markdown table. Throws if speexdsp removes too little to have been called rightly. */
  public static String table() throws IOException {
    var text = new StringBuilder("\n| Echo removed, dB | Block | gaintrack | speexdsp |\n");
    text.append("|---|--:|--:|--:|\n");
    Recording generated = Recording.generated(10 * Recording.RATE, TAPS);
    if (!(bySpeex(generated.withNear(0), 256) > 10)) {
      throw new IllegalStateException("speexdsp does not cancel a plain echo");
    }
    addRows(text, "Generated", generated);
    if (Files.isDirectory(RECORDED)) {
      addRows(text, "Recorded", Recording.read(RECORDED));
    }
    return text.toString();
  }

  private static void addRows(StringBuilder text, String name, Recording recording) {
    for (int near = 0; near <= 1; near++) {
      Recording scene = recording.withNear(near);
      for (int block : new int[] {128, 256}) {
        text.append(
            "| %s, %s | %d | %.1f | %.1f |\n"
                .formatted(
                    name,
                    near == 0 ? "far end alone" : "double talk",
                    block,
                    byGaintrack(scene, block),
                    bySpeex(scene, block)));
      }
    }
  }

  private static double byGaintrack(Recording scene, int block) {
    try (var filter = AdaptiveFilter.create(TAPS, block, 1)) {
      double[] samples = scene.microphone();
      return scene.removedIn(filter.process(scene.far, samples, samples), filter.latency());
    }
  }

  private static double bySpeex(Recording scene, int block) {
    var speex = new Speex(scene, TAPS, block);
    speex.cancel();
    return scene.removedIn(speex.output(), 0);
  }
}
