package io.gaintrack.internal.opencl;

/** Memory on a device. Its {@link Session} releases it. */
record Buffer(long handle, long bytes) {}
