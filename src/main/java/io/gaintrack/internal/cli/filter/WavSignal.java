package io.gaintrack.internal.cli.filter;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.wav.WavFormat;
import io.gaintrack.internal.io.wav.WavReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Channels of a WAV file. */
final class WavSignal implements Signal {
  private final String name;
  private final WavReader reader;
  private final int[] channels;
  private final WavFormat format;

  /** {@code chosen} has lists of numbers from 1, or is empty for all. */
  WavSignal(String name, WavReader reader, List<String> chosen) {
    this.name = name;
    this.reader = reader;
    int[] all = IntStream.range(0, reader.format().channels()).toArray();
    channels =
        chosen.isEmpty()
            ? all
            : Arrays.stream(String.join(",", chosen).split(",", -1))
                .mapToInt(number -> channel(name, number.strip(), all.length))
                .toArray();
    format =
        Arrays.equals(channels, all)
            ? reader.format()
            : reader.format().withChannels(channels.length);
  }

  private static int channel(String name, String number, int count) {
    int channel = number.matches("[0-9]{1,5}") ? Integer.parseInt(number) : 0;
    if (channel < 1 || channel > count) {
      throw new InputException(
          name,
          "no channel %s; it has %d, numbered from 1"
              .formatted(InputException.quote(number), count));
    }
    return channel - 1;
  }

  /** The format of a file with just these channels. */
  WavFormat format() {
    return format;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> channels() {
    return Arrays.stream(channels).mapToObj(channel -> "channel " + (channel + 1)).toList();
  }

  @Override
  public OptionalInt rate() {
    return OptionalInt.of(format.rate());
  }

  @Override
  public int read(double[] samples, int offset, int count) throws IOException {
    return reader.read(channels, samples, offset, count);
  }

  @Override
  public double progress() {
    return reader.progress();
  }

  @Override
  public long length() {
    return reader.frames();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
