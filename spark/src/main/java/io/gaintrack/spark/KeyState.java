package io.gaintrack.spark;

import io.gaintrack.Estimator;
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
 * then the estimator's checkpoint.
 */
final class KeyState {
  private static final int VERSION = 1;

  private KeyState() {}

  static byte[] save(int fingerprint, @Nullable BigDecimal newest, Estimator estimator)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeByte(VERSION);
    out.writeInt(fingerprint);
    out.writeUTF(newest == null ? "" : newest.toString());
    estimator.writeTo(out);
    return bytes.toByteArray();
  }

  /** Loads the state into the estimator, and returns the newest time that it has learned. */
  static @Nullable BigDecimal restore(byte[] state, int fingerprint, Estimator estimator)
      throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(state));
    if (in.readByte() != VERSION) {
      throw new IOException("the query's checkpoint was written by a newer gaintrack");
    }
    if (in.readInt() != fingerprint) {
      throw new IOException(
          "the query's checkpoint was written for other columns (key, time, target or features):"
              + " restore those, or use a new checkpoint location and a new output");
    }
    String newest = in.readUTF();
    estimator.restore(in);
    return newest.isEmpty() ? null : new BigDecimal(newest);
  }
}
