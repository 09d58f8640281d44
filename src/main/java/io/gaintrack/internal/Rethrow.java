package io.gaintrack.internal;

/** Passes on what a method handle threw. */
public final class Rethrow {
  private Rethrow() {}

  /** Throws an error, and returns any other failure as an exception to throw. */
  public static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }
}
