package io.gaintrack.spark;

import io.gaintrack.track.Tracker;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a stream keeps for one key: a version byte, the columns' fingerprint (int), the
 * newest time learned (decimal text, empty if none) as {@link DataOutputStream} writes them, and
 * then the tracker's checkpoint. Version 1 held its estimator's alone.
 */
final class KeyState {
  private static final int VERSION = 2;

  private KeyState() {}

  static byte[] save(int fingerprint, @Nullable BigDecimal newest, Tracker tracker)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeByte(VERSION);
    out.writeInt(fingerprint);
    out.writeUTF(newest == null ? "" : newest.toString());
    tracker.writeTo(out);
    return bytes.toByteArray();
  }

  static boolean isVersion1(byte[] state) {
    return state[0] == 1;
  }

  /** Loads the state into the tracker, and returns the newest time that it has learned. */
  static @Nullable BigDecimal restore(byte[] state, int fingerprint, Tracker tracker)
      throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(state));
    int version = in.readUnsignedByte();
    if (version > VERSION) {
      throw new IOException("the query's checkpoint was written by a newer gaintrack");
    }
    if (in.readInt() != fingerprint) {
      throw new IOException(
          "the query's checkpoint was written for other columns (key, time, target or features):"
              + " restore those, or use a new checkpoint location and a new output");
    }
    String newest = in.readUTF();
    if (version == VERSION) {
      tracker.restore(in);
    } else if (tracker.lags() + tracker.horizon() + tracker.categories().size() == 0
        && !tracker.standardizes()
        && !tracker.fills()) {
      tracker.estimator().restore(in);
    } else {
      throw new IOException(
          "the query's checkpoint was written without lags or standardising, a horizon, categories or filling");
    }
    return newest.isEmpty() ? null : new BigDecimal(newest);
  }
}
