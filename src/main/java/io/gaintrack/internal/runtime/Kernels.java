package io.gaintrack.internal.runtime;

import static java.lang.constant.ConstantDescs.CD_MethodHandle;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.DirectMethodHandleDesc;
import java.lang.constant.MethodHandleDesc;
import java.lang.constant.MethodTypeDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps C2 from boxing the vectors of kernels. */
public final class Kernels {
  private static final String TARGET = "$target";
  private static final Map<List<Class<?>>, Constructor<?>> WRAPPERS = new ConcurrentHashMap<>();

  private Kernels() {}

  /**
   * The workspace for kernels that compare and blend lanes. On x86, C2 boxes a mask of two lanes,
   * and the scalar kernels are then far faster.
   */
  public static Workspace forMasks(Workspace space) {
    return space.lanes() == 2 && VectorSupport.boxesDoubleMasks()
        ? new Workspace(space.n(), false, space.single(), space.arena())
        : space;
  }

  /**
   * Wraps kernels so that C2 compiles each apart from its callers. Inlined into a deep or a large
   * caller, a kernel would pass C2's limit on depth or nodes, and box its vectors.
   *
   * <p>The wrapper calls each abstract method through a handle in an instance field, where C2
   * cannot see through it. A {@link java.lang.reflect.Proxy} would box the arguments.
   *
   * @param contract an interface that is not sealed, and overloads no name
   */
  public static <T> T apart(Class<T> contract, T kernels) {
    // Subclasses share one wrapper, which keeps the calls of it monomorphic.
    Class<?> owner = kernels.getClass();
    for (Class<?> c = owner; c != null && contract.isAssignableFrom(c); c = c.getSuperclass()) {
      owner = c;
    }
    try {
      return contract.cast(
          WRAPPERS
              .computeIfAbsent(List.of(contract, owner), key -> define(contract, key.getLast()))
              .newInstance(kernels));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(contract.getName(), e);
    }
  }

  private static Constructor<?> define(Class<?> contract, Class<?> owner) {
    var self = ClassDesc.of(owner.getName() + "Apart");
    byte[] code =
        ClassFile.of()
            .build(self, wrapper -> write(wrapper, self, contract, ClassDesc.of(owner.getName())));
    try {
      var lookup = MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
      return lookup.defineHiddenClass(code, true).lookupClass().getConstructor(owner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(contract.getName(), e);
    }
  }

  private static void write(
      ClassBuilder wrapper, ClassDesc self, Class<?> contract, ClassDesc owner) {
    List<Method> methods =
        Arrays.stream(contract.getMethods())
            .filter(m -> Modifier.isAbstract(m.getModifiers()))
            .toList();
    wrapper.withInterfaceSymbols(ClassDesc.of(contract.getName())).withField(TARGET, owner, 0);
    wrapper.withMethodBody(
        INIT_NAME,
        MethodTypeDesc.of(CD_void, owner),
        ClassFile.ACC_PUBLIC,
        code -> {
          code.aload(0).invokespecial(CD_Object, INIT_NAME, MTD_void);
          code.aload(0).aload(1).putfield(self, TARGET, owner);
          for (Method method : methods) {
            var kernel =
                MethodHandleDesc.ofMethod(
                    DirectMethodHandleDesc.Kind.VIRTUAL, owner, method.getName(), type(method));
            code.aload(0).ldc(kernel).putfield(self, method.getName(), CD_MethodHandle);
          }
          code.return_();
        });
    for (Method method : methods) {
      MethodTypeDesc type = type(method);
      wrapper.withField(method.getName(), CD_MethodHandle, 0);
      // return this.handle.invokeExact(this.target, arguments…)
      wrapper.withMethodBody(
          method.getName(),
          type,
          ClassFile.ACC_PUBLIC,
          code -> {
            code.aload(0).getfield(self, method.getName(), CD_MethodHandle);
            code.aload(0).getfield(self, TARGET, owner);
            for (int i = 0; i < type.parameterCount(); i++) {
              code.loadLocal(TypeKind.from(type.parameterType(i)), code.parameterSlot(i));
            }
            code.invokevirtual(CD_MethodHandle, "invokeExact", type.insertParameterTypes(0, owner));
            code.return_(TypeKind.from(type.returnType()));
          });
    }
  }

  private static MethodTypeDesc type(Method method) {
    return MethodType.methodType(method.getReturnType(), method.getParameterTypes())
        .describeConstable()
        .orElseThrow();
  }
}
