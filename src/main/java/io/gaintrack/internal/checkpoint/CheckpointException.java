package io.gaintrack.internal.checkpoint;

import java.io.IOException;

/** The bytes are not a checkpoint that this release can read. */
public final class CheckpointException extends IOException {
  private static final long serialVersionUID = 1;

  public CheckpointException(String message) {
    super(message);
  }

  /** For content that passed its checksum but makes no sense. */
  public static CheckpointException invalid(String detail) {
    return new CheckpointException("the checkpoint is invalid: " + detail);
  }
}
