package io.gaintrack.internal.opencl;

/**
 * What a device says of itself.
 *
 * @param largestBuffer in bytes
 * @param largestGroup the most work-items in a work-group of one dimension
 * @param floatLanes its preferred vector length for float32
 */
public record DeviceInfo(
    long platformId,
    long id,
    String name,
    String platform,
    String type,
    int computeUnits,
    long memoryBytes,
    long largestBuffer,
    int largestGroup,
    int floatLanes,
    boolean float64) {

  boolean isCpu() {
    return type.equals("cpu");
  }
}
