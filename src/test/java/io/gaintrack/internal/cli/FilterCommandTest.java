package io.gaintrack.internal.cli;

import static io.gaintrack.testing.Sounds.convolve;
import static io.gaintrack.testing.Sounds.plus;
import static io.gaintrack.testing.Sounds.quieter;
import static io.gaintrack.testing.Sounds.scaled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.io.wav.WavFormat;
import io.gaintrack.internal.io.wav.WavReader;
import io.gaintrack.internal.io.wav.WavWriter;
import io.gaintrack.signal.AdaptiveFilter;
import io.gaintrack.testing.SharedData;
import io.gaintrack.testing.Sounds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class FilterCommandTest {
  private static final int LENGTH = 30_001;

  @TempDir Path folder;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] far = scaled(Sounds.white(random, LENGTH), 0.1);
  private final double[] noise = scaled(Sounds.white(random, LENGTH), 1e-3);

  private Path wav(String name, int rate, int bytes, double[]... channels) throws IOException {
    var format = new WavFormat(rate, channels.length, false, bytes, 8 * bytes, bytes > 2, 0);
    try (var out = Files.newOutputStream(folder.resolve(name))) {
      var writer = new WavWriter(out, format, channels[0].length);
      for (int i = 0; i < channels[0].length; i++) {
        for (double[] channel : channels) {
          writer.write(channel[i]);
        }
      }
      writer.finish();
    }
    return folder.resolve(name);
  }

  private static double[] read(Path file, int channel) throws IOException {
    try (var reader = WavReader.open("", file, _ -> {})) {
      double[] samples = new double[(int) reader.frames()];
      reader.read(new int[] {channel}, samples, 0, samples.length);
      return samples;
    }
  }

  private static double[] echo(double[] source, int lag, double gain) {
    double[] echo = new double[LENGTH];
    Arrays.setAll(echo, i -> i - lag >= 0 && i - lag < LENGTH ? gain * source[i - lag] : 0);
    return echo;
  }

  private static Cli filter(Path input, Path target, Object... flags) {
    Stream<Object> start = Stream.of("filter", "--input", input, "--target", target);
    return Cli.run(Stream.concat(start, Stream.of(flags)).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {-900, 30, 5000})
  void theOutputIsWhatElseTheTargetHoldsAtAnyDelay(int lag) throws IOException {
    Path input = wav("far.wav", 8000, 2, far);
    Path target = wav("<mic>.wav", 8000, 3, plus(echo(far, lag, 0.5), noise));
    Path out = folder.resolve("clean.wav");
    Path weights = folder.resolve("room.csv");
    Path report = folder.resolve("report.html");
    JsonNode json =
        filter(
                input,
                target,
                "--taps",
                256,
                "--out",
                out,
                "--weights",
                weights,
                "--report",
                report,
                "--json")
            .json();
    assertThat(json.get("peakLag").asInt()).isEqualTo(lag);
    assertThat(json.get("notes")).isEmpty();
    assertThat(Files.size(out)).isEqualTo(Files.size(target));
    assertThat(Files.readAllBytes(out)).startsWith(Arrays.copyOf(Files.readAllBytes(target), 68));
    // One sample out of line, and the noise would not cancel.
    double[] cleaned = read(out, 0);
    assertThat(quieter(noise, plus(cleaned, scaled(noise, -1)), LENGTH / 2)).isGreaterThan(10);
    assertThat(json.get("removedDb").asDouble())
        .isCloseTo(quieter(read(target, 0), cleaned, 0), within(0.01));
    assertThat(json.get("settledRemovedDb").asDouble()).isBetween(33.0, 34.2);
    List<String> rows = Files.readAllLines(weights);
    assertThat(rows).hasSize(257).startsWith("lag,weight");
    String[] peak = rows.get(1 + lag - json.get("delay").asInt()).split(",", -1);
    assertThat(peak[0]).isEqualTo(String.valueOf(lag));
    assertThat(Double.parseDouble(peak[1])).isCloseTo(0.5, within(0.005));
    assertThat(Files.readString(report))
        .contains("Decibels removed", "Impulse response", "&lt;mic&gt;.wav")
        .doesNotContain("<mic>", "NaN");
  }

  @Test
  void aGivenDelayIsUsedAndTheResponseMayBeAWavFile() throws IOException {
    Path input = wav("far.wav", 8000, 2, far);
    Path target = wav("mic.wav", 8000, 2, plus(echo(far, 810, 0.5), noise));
    Path weights = folder.resolve("room.wav");
    Cli run =
        filter(
            input,
            target,
            "--taps",
            64,
            "--delay",
            "100ms",
            "--weights",
            weights,
            "--algorithm",
            "nlms");
    assertThat(run.out()).contains("nlms", "800 samples (100.0 ms)");
    assertThat(read(weights, 0)).hasSize(64);
    assertThat(read(weights, 0)[10]).isCloseTo(0.5, within(0.01));
  }

  @Test
  void everyChannelOfTheTargetLosesTheEchoOfEveryInput() throws IOException {
    double[] right = scaled(Sounds.white(random, LENGTH), 0.1);
    double[] first = plus(plus(echo(far, 5, 0.5), echo(right, 9, -0.5)), noise);
    double[] second = plus(echo(right, 14, 0.7), noise);
    Path input = wav("far.wav", 8000, 2, far, right);
    Path target = wav("mic.wav", 8000, 2, first, second);
    Path out = folder.resolve("clean.wav");
    assertThat(filter(input, target, "--taps", 64, "--out", out).exit()).isZero();
    assertThat(quieter(first, read(out, 0), LENGTH / 2)).isGreaterThan(35);
    assertThat(quieter(second, read(out, 1), LENGTH / 2)).isGreaterThan(35);
    JsonNode leftOnly =
        filter(input, target, "--taps", 64, "--input-channels", 1, "--target-channels", 1, "--json")
            .json();
    assertThat(leftOnly.get("settledRemovedDb").asDouble()).isCloseTo(3, within(0.3));
  }

  @Test
  void columnsWithOffsetsAndHolesComeFromAPipe() {
    double[] strain = plus(convolve(far, Sounds.room(random, 60, 3, 80)), noise);
    var table = new StringBuilder("force,temperature,strain\n");
    for (int i = 0; i < LENGTH; i++) {
      table.append(i == 100 ? "NA" : far[i] + 9.81).append(",20,").append(strain[i] + 1000);
      table.append('\n');
    }
    String flags = "filter --input - --target - --input-columns force --target-columns strain";
    Cli run =
        Cli.runWithInput(table.toString(), (Object[]) (flags + " --taps 64 --out -").split(" "));
    assertThat(run.err()).contains("1 missing", "line 102", "offset", "Removed");
    assertThat(run.out()).startsWith("strain\n");
    double[] left =
        run.out().lines().skip(1).mapToDouble(t -> Double.parseDouble(t) - 1000).toArray();
    assertThat(left).hasSize(LENGTH);
    assertThat(quieter(strain, left, LENGTH / 2)).isGreaterThan(33);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20_000, 40_000})
  void differentLengthsGetANote(int inputLength) throws IOException {
    Path input = wav("far.wav", 8000, 2, Arrays.copyOf(far, inputLength));
    Path target = wav("mic.wav", 8000, 2, plus(echo(far, 5, 0.5), noise));
    Path out = folder.resolve("clean.wav");
    assertThat(filter(input, target, "--taps", 64, "--out", out).err())
        .contains("lengths differ", "30,001");
    assertThat(read(out, 0)).hasSize(LENGTH);
  }

  @Test
  void differentRatesAreBothNamedAndNothingIsWritten() throws IOException {
    Path out = folder.resolve("clean.wav");
    Cli run = filter(wav("far.wav", 48_000, 2, far), wav("mic.wav", 44_100, 2, far), "--out", out);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("far.wav has 48000 Hz", "mic.wav has 44100 Hz");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "mic.wav, --taps, 0, taps must be",
    "mic.wav, --delay, soon, --delay takes",
    "mic.wav, --mu, 0.1, --algorithm nlms",
    "mic.wav, --target-channels, 2, no channel \"2\"",
    "mic.wav, --out, mic.wav, would overwrite the target",
    "mic.wav, --out, clean.mp3, only audio",
    "two.csv, --taps, 8, --target-columns",
    "two.csv, --target-columns, c, no column",
    "one.csv, --out, clean.wav, no sample rate",
    "text.wav, --taps, 8, does not start as a WAV",
    "a.flac, --taps, 8, FLAC",
    "absent.wav, --taps, 8, no such file"
  })
  void badUseIsRefusedWithItsCause(String target, String flag, String value, String cause)
      throws IOException {
    wav("mic.wav", 8000, 2, noise);
    Files.writeString(folder.resolve("two.csv"), "a,b\n1,2\n3,4\n");
    Files.writeString(folder.resolve("one.csv"), "a\n1\n3\n");
    Files.writeString(folder.resolve("text.wav"), "a\n1\n3\n");
    Files.writeString(folder.resolve("a.flac"), "fLaC and so on");
    Object argument = flag.equals("--out") ? folder.resolve(value) : value;
    Cli run = filter(wav("far.wav", 8000, 2, far), folder.resolve(target), flag, argument);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  @Test
  void inspectDescribesASavedFilter() throws IOException {
    try (var filter = AdaptiveFilter.create(100, 20, 3)) {
      filter.save(folder.resolve("room.model"));
    }
    JsonNode json = Cli.run("inspect", "--model", folder.resolve("room.model"), "--json").json();
    assertThat(json.toString())
        .contains("\"kind\":\"filter\",\"taps\":100,\"block\":20,\"channels\":3");
  }

  @Test
  void itCancelsTheRecordedEcho() throws IOException {
    Path mic = SharedData.path("echo/mic.wav");
    Path out = folder.resolve("clean.wav");
    assertThat(filter(SharedData.path("echo/far.wav"), mic, "--taps", 2048, "--out", out).exit())
        .isZero();
    double[] heard = read(mic, 0);
    assertThat(quieter(heard, read(out, 0), heard.length / 4)).isGreaterThan(20);
  }
}
