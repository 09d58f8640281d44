import org.jspecify.annotations.NullMarked;

/** Online estimators of the drifting weights of a linear system. */
@NullMarked
@SuppressWarnings("requires-automatic")
module io.gaintrack {
  exports io.gaintrack;
  exports io.gaintrack.bank;
  exports io.gaintrack.experiment;
  exports io.gaintrack.nonlinear;
  exports io.gaintrack.signal;
  exports io.gaintrack.track;

  requires jdk.management;
  requires static jdk.incubator.vector;
  requires static org.jspecify;
  requires static org.lwjgl.opencl;

  // For the command line alone, which runs on the class path.
  requires static ch.randelshofer.fastdoubleparser;
  requires static com.github.luben.zstd_jni;
  requires static dev.hardwood.core;
  requires static info.picocli;
  requires static java.logging;
  requires static org.apache.commons.compress;
  requires static org.dhatim.fastexcel.reader;
  requires static org.tukaani.xz;
  requires static tools.jackson.core;
}
