package io.gaintrack.bank;

import io.gaintrack.Backend;
import java.util.Objects;

/**
 * Where a bank or a simulation runs. The number of threads changes no bit of any result; the back
 * end and the device change only the rounding.
 *
 * @param threads the most CPU threads to use, the caller's among them: 1 to 4,096
 * @param device the {@link Device#index} for {@link Backend#OPENCL}; the others ignore it
 */
public record Hardware(Backend backend, int threads, int device) {
  private static final int MAX_THREADS = 4096;

  /** Checks the ranges. Whether the back end can run shows when it is used. */
  public Hardware {
    Objects.requireNonNull(backend, "backend");
    if (threads < 1 || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "threads must be 1 to " + MAX_THREADS + ", not " + threads);
    }
    if (device < 0) {
      throw new IllegalArgumentException("device must be at least 0, not " + device);
    }
  }

  /** Returns the {@link Backend#best} back end, on every processor. */
  public static Hardware best() {
    return of(Backend.best());
  }

  /** Returns this back end on every processor, or on device 0. */
  public static Hardware of(Backend backend) {
    return new Hardware(
        backend, Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS), 0);
  }

  /** Returns a copy with this many threads. */
  public Hardware withThreads(int threads) {
    return new Hardware(backend, threads, device);
  }

  /** Returns a copy with this OpenCL device. */
  public Hardware withDevice(int device) {
    return new Hardware(backend, threads, device);
  }
}
