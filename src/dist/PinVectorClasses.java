import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassModel;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.Label;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A step of the build: has kernels compare the class of each vector that they make or operate on
 * with a constant. C2 folds the comparisons away, but learns from them what it would otherwise take
 * from profiles that the whole JVM shares. See docs/architecture.md.
 */
final class PinVectorClasses implements CodeTransform {
  private static final String PACKAGE = "jdk.incubator.vector";
  private static final Set<String> KINDS =
      Set.of("DoubleVector", "FloatVector", "LongVector", "IntVector");
  private static final ClassDesc ANY_KIND = ClassDesc.of(PACKAGE, "Vector");
  private static final ClassDesc CLASSES =
      ClassDesc.of("io.gaintrack.internal.runtime.VectorClasses");

  /** Locals that hold a call's arguments while what lies under them on the stack is checked. */
  private final List<Integer> spills = new ArrayList<>();

  private PinVectorClasses() {}

  public static void main(String[] args) throws IOException {
    var hierarchy = ClassHierarchyResolver.ofResourceParsing(ClassLoader.getSystemClassLoader());
    var format = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(hierarchy));
    var pin =
        ClassTransform.transformingMethodBodies(CodeTransform.ofStateful(PinVectorClasses::new));
    try (Stream<Path> files = Files.walk(Path.of(args[0]))) {
      for (Path file : files.filter(f -> f.toString().endsWith(".class")).toList()) {
        ClassModel model = format.parse(Files.readAllBytes(file));
        List<ClassDesc> used = classesIn(model);
        // A class that names CLASSES was pinned by an earlier build.
        if (used.stream().anyMatch(PinVectorClasses::isVector) && !used.contains(CLASSES)) {
          var time = Files.getLastModifiedTime(file);
          Files.write(file, format.transformClass(model, pin));
          Files.setLastModifiedTime(file, time);
        }
      }
    }
  }

  private static List<ClassDesc> classesIn(ClassModel model) {
    return StreamSupport.stream(model.constantPool().spliterator(), false)
        .filter(ClassEntry.class::isInstance)
        .map(entry -> ((ClassEntry) entry).asSymbol())
        .toList();
  }

  private static boolean isVector(ClassDesc type) {
    return type.isClassOrInterface()
        && type.packageName().equals(PACKAGE)
        && KINDS.contains(type.displayName());
  }

  @Override
  public void accept(CodeBuilder code, CodeElement element) {
    if (!(element instanceof InvokeInstruction call && isVector(call.owner().asSymbol()))) {
      code.with(element);
    } else if (call.opcode() == Opcode.INVOKESTATIC) {
      code.with(call);
      if (isVector(call.typeSymbol().returnType())) {
        check(code, call.owner().asSymbol());
      }
    } else {
      checkOperands(code, call);
      code.with(call);
    }
  }

  private void checkOperands(CodeBuilder code, InvokeInstruction call) {
    ClassDesc kind = call.owner().asSymbol();
    List<ClassDesc> arguments = call.typeSymbol().parameterList();
    while (spills.size() < arguments.size()) {
      spills.add(code.allocateLocal(TypeKind.LONG));
    }
    for (int i = arguments.size() - 1; i >= 0; i--) {
      if (arguments.get(i).equals(ANY_KIND)) {
        check(code, kind);
      }
      code.storeLocal(TypeKind.from(arguments.get(i)), spills.get(i));
    }
    check(code, kind);
    for (int i = 0; i < arguments.size(); i++) {
      code.loadLocal(TypeKind.from(arguments.get(i)), spills.get(i));
    }
  }

  /** if (top.getClass() != VectorClasses.OfKind.EXACT) throw VectorClasses.wrongWidth(); */
  private static void check(CodeBuilder code, ClassDesc kind) {
    Label right = code.newLabel();
    code.dup()
        .invokevirtual(CD_Object, "getClass", MethodTypeDesc.of(CD_Class))
        .getstatic(CLASSES.nested("Of" + kind.displayName()), "EXACT", CD_Class)
        .if_acmpeq(right)
        .invokestatic(
            CLASSES, "wrongWidth", MethodTypeDesc.of(ClassDesc.of("java.lang.RuntimeException")))
        .athrow()
        .labelBinding(right);
  }
}
