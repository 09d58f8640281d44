import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassFileVersion;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A step of the build: gives picocli's classes in the command line's jar the stack maps of Java 8.
 * As Java 5 classes they take the JVM's slow verifier, and stay out of its class archive.
 */
final class AddStackMaps {
  private AddStackMaps() {}

  public static void main(String[] args) throws IOException {
    var hierarchy = ClassHierarchyResolver.ofResourceParsing(ClassLoader.getSystemClassLoader());
    var format =
        ClassFile.of(
            ClassFile.StackMapsOption.GENERATE_STACK_MAPS,
            ClassFile.ClassHierarchyResolverOption.of(hierarchy));
    ClassTransform newer =
        (out, element) ->
            out.with(
                element instanceof ClassFileVersion
                    ? ClassFileVersion.of(ClassFile.JAVA_8_VERSION, 0)
                    : element);
    ClassTransform recompute =
        ClassTransform.transformingMethodBodies((code, element) -> code.with(element));
    try (FileSystem jar = FileSystems.newFileSystem(Path.of(args[0]));
        Stream<Path> files = Files.walk(jar.getPath("picocli"))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".class")).toList()) {
        ClassModel model = format.parse(Files.readAllBytes(file));
        var time = Files.getLastModifiedTime(file);
        Files.write(file, format.transformClass(model, newer.andThen(recompute)));
        Files.setLastModifiedTime(file, time);
      }
    }
  }
}
