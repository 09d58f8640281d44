package io.gaintrack.internal.opencl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.internal.lanes.Rule;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.lwjgl.BufferUtils;
import org.lwjgl.opencl.CL10;

class DeviceSurveyTest {
  private static final long NAMELESS = 1;
  private static final long BROKEN = 2;
  private static final long SOUND = 3;

  private static final long CPU = 10;
  private static final long LOST = 11;
  private static final long OLD = 12;
  private static final long GPU = 13;
  private static final long NO_NAN = 14;

  private record FakeDriver(List<Long> platforms) implements Driver {
    @Override
    public String platformName(long platform) {
      Status.check("clGetPlatformInfo", platform == NAMELESS ? -32 : 0);
      return platform == BROKEN ? "Broken" : "Sound";
    }

    @Override
    public List<Long> devices(long platform) {
      Status.check("clGetDeviceIDs", platform == BROKEN ? -9999 : 0);
      return List.of(CPU, LOST, OLD, GPU, NO_NAN);
    }

    @Override
    public ByteBuffer property(long device, int name) {
      Status.check("clGetDeviceInfo", device == LOST && name != CL10.CL_DEVICE_NAME ? -33 : 0);
      ByteBuffer value = BufferUtils.createByteBuffer(32);
      Map<Integer, String> texts =
          Map.of(
              CL10.CL_DEVICE_NAME,
              "d" + device,
              CL10.CL_DEVICE_VERSION,
              device == OLD ? "OpenCL 1.1 x" : "OpenCL 3.0 x");
      switch (name) {
        case CL10.CL_DEVICE_NAME, CL10.CL_DEVICE_VERSION ->
            value.put(texts.get(name).getBytes(UTF_8));
        case CL10.CL_DEVICE_TYPE ->
            value.putLong(device == CPU ? CL10.CL_DEVICE_TYPE_CPU : CL10.CL_DEVICE_TYPE_GPU);
        case CL10.CL_DEVICE_MAX_WORK_GROUP_SIZE -> value.putLong(1024);
        case CL10.CL_DEVICE_MAX_WORK_ITEM_SIZES -> value.putLong(48).putLong(512).putLong(512);
        case CL10.CL_DEVICE_SINGLE_FP_CONFIG ->
            value.putLong(device == NO_NAN ? 0 : CL10.CL_FP_INF_NAN);
        default -> value.putLong(1);
      }
      return value.rewind();
    }
  }

  @Test
  void whatFailsIsNamedAndHidesNothingElse() {
    var survey = new DeviceSurvey(new FakeDriver(List.of(NAMELESS, BROKEN, SOUND)));
    assertThat(survey.devices()).map(DeviceInfo::id).containsExactly(GPU, CPU);
    assertThat(survey.obstacle()).isEmpty();
    assertThat(survey.passedOver())
        .containsExactly(
            "platform 0: OpenCL's clGetPlatformInfo failed with error -32",
            "Broken: OpenCL's clGetDeviceIDs failed with error -9999",
            "d11 of Sound: OpenCL's clGetDeviceInfo failed with error -33",
            "d12 of Sound: it is older than OpenCL 1.2",
            "d14 of Sound: it has no infinity or NaN, so a diverged filter would go unnoticed");
  }

  @Test
  void saysWhyWhenTheOnlyPlatformFails() {
    var survey = new DeviceSurvey(new FakeDriver(List.of(BROKEN)));
    assertThat(survey.obstacle().orElseThrow()).startsWith("no platform has a usable");
    assertThat(survey.passedOver()).singleElement().asString().startsWith("Broken: ");
  }

  @Test
  void workGroupsKeepToTheLimitOfTheirDimension() {
    DeviceInfo gpu = new DeviceSurvey(new FakeDriver(List.of(SOUND))).devices().getFirst();
    for (int n : new int[] {5, 1000}) {
      assertThat(Shape.of(gpu, Rule.Kind.K1, n, true).groupSize()).isEqualTo(32);
    }
  }
}
