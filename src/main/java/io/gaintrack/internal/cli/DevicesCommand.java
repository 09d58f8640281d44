package io.gaintrack.internal.cli;

import io.gaintrack.Backend;
import io.gaintrack.bank.Device;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.opencl.OpenCl;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.VectorSupport;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "devices",
    description = "Lists the back ends and OpenCL devices that can run here.",
    footer = {"", "Example:", "  gaintrack devices"})
final class DevicesCommand extends Subcommand {

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  protected void run(PrintWriter out, PrintWriter err) {
    if (json) {
      Json.print(out, json());
    } else {
      print(out);
    }
  }

  private static void print(PrintWriter out) {
    out.println("scalar  " + Runtime.getRuntime().availableProcessors() + " processors");
    out.println(
        "simd    "
            + VectorSupport.obstacle()
                .map(why -> "unavailable: " + why)
                .orElseGet(() -> VectorSupport.bits() + "-bit vectors (the default)"));
    Device.obstacle().ifPresent(why -> out.println("opencl  unavailable: " + why));
    for (Device device : Device.list()) {
      out.printf(
          "opencl  --device %d: %s%n        %s, %d compute units, %s, %s; %s%n",
          device.index(),
          device.name(),
          device.type(),
          device.computeUnits(),
          MemoryLimit.describe((double) device.memoryBytes()),
          device.float64() ? "float and double" : "float only",
          device.platform());
    }
    OpenCl.passedOver().forEach(why -> out.println("opencl  passed over " + why));
  }

  private static Map<String, @Nullable Object> json() {
    List<Backend> available = new ArrayList<>(List.of(Backend.SCALAR));
    var unavailable = new LinkedHashMap<String, String>();
    VectorSupport.obstacle()
        .ifPresentOrElse(why -> unavailable.put("simd", why), () -> available.add(Backend.SIMD));
    Device.obstacle()
        .ifPresentOrElse(
            why -> unavailable.put("opencl", why), () -> available.add(Backend.OPENCL));
    var object = new LinkedHashMap<String, @Nullable Object>();
    object.put("backends", available);
    object.put("unavailable", unavailable);
    object.put("processors", Runtime.getRuntime().availableProcessors());
    object.put("vectorBits", available.contains(Backend.SIMD) ? VectorSupport.bits() : null);
    object.put("devices", Device.list().stream().map(DevicesCommand::json).toList());
    object.put("passedOver", OpenCl.passedOver());
    return object;
  }

  private static Map<String, Object> json(Device device) {
    var object = new LinkedHashMap<String, Object>();
    object.put("index", device.index());
    object.put("name", device.name());
    object.put("platform", device.platform());
    object.put("type", device.type());
    object.put("computeUnits", device.computeUnits());
    object.put("memoryBytes", device.memoryBytes());
    object.put("float64", device.float64());
    return object;
  }
}
