package dev.tenon.internal.support;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import kotlin.Metadata;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmClass;
import kotlin.metadata.KmClassifier;
import kotlin.metadata.KmConstructor;
import kotlin.metadata.KmFunction;
import kotlin.metadata.KmProperty;
import kotlin.metadata.KmType;
import kotlin.metadata.KmValueParameter;
import kotlin.metadata.jvm.JvmExtensionsKt;
import kotlin.metadata.jvm.KotlinClassMetadata;
import org.jspecify.annotations.Nullable;

/** Reads one class's metadata. No other class refers to Kotlin's library. */
final class KotlinMetadataReader {
  private static final KotlinType UNKNOWN = new KotlinType(/* nullable= */ true, null, List.of());

  private final KmClass declared;

  KotlinMetadataReader(Annotation metadata) {
    declared =
        KotlinClassMetadata.readLenient((Metadata) metadata)
                instanceof KotlinClassMetadata.Class type
            ? type.getKmClass()
            : new KmClass();
  }

  @Nullable KotlinDeclaration find(Member member) {
    if (member instanceof Constructor<?> constructor) {
      return constructor(constructor);
    }
    String signature =
        member instanceof Method method
            ? method.getName() + descriptor(method.getReturnType(), method)
            : member.getName() + ":" + ((Field) member).getType().descriptorString();
    for (KmFunction function : declared.getFunctions()) {
      if (signature.equals(String.valueOf(JvmExtensionsKt.getSignature(function)))) {
        int count = ((Method) member).getParameterCount();
        return new KotlinDeclaration(
            function.getName(),
            type(function.getReturnType()),
            /* hasDefault= */ false,
            parameters(
                function.getValueParameters(),
                count,
                Attributes.isSuspend(function) ? count - 1 : count));
      }
    }
    return property(signature);
  }

  private @Nullable KotlinDeclaration property(String signature) {
    for (KmProperty property : declared.getProperties()) {
      KotlinDeclaration value =
          new KotlinDeclaration(
              property.getName(),
              type(property.getReturnType()),
              /* hasDefault= */ false,
              List.of());
      if (signature.equals(String.valueOf(JvmExtensionsKt.getFieldSignature(property)))
          || signature.equals(String.valueOf(JvmExtensionsKt.getGetterSignature(property)))) {
        return value;
      }
      if (signature.equals(String.valueOf(JvmExtensionsKt.getSetterSignature(property)))) {
        return new KotlinDeclaration(
            property.getName(), UNKNOWN, /* hasDefault= */ false, List.of(value));
      }
    }
    return null;
  }

  private @Nullable KotlinDeclaration constructor(Constructor<?> constructor) {
    String signature = "<init>" + descriptor(void.class, constructor);
    // One that takes a value class is known by its twin, which also takes a marker.
    String twin = signature.replace(")V", "L" + KotlinClasses.MARKER.replace('.', '/') + ";)V");
    for (KmConstructor written : declared.getConstructors()) {
      String known = String.valueOf(JvmExtensionsKt.getSignature(written));
      if (known.equals(signature) || known.equals(twin)) {
        int count = constructor.getParameterCount();
        boolean isTwin = constructor.isSynthetic();
        return new KotlinDeclaration(
            "",
            UNKNOWN,
            /* hasDefault= */ false,
            parameters(written.getValueParameters(), count, isTwin ? count - 1 : count));
      }
    }
    return null;
  }

  /** Lines the written parameters up so that they end before the JVM's parameter {@code end}. */
  private static List<@Nullable KotlinDeclaration> parameters(
      List<KmValueParameter> written, int count, int end) {
    List<@Nullable KotlinDeclaration> parameters =
        new ArrayList<>(Collections.nCopies(count, null));
    int index = end - written.size();
    for (KmValueParameter parameter : written) {
      parameters.set(
          index++,
          new KotlinDeclaration(
              parameter.getName(),
              type(parameter.getType()),
              Attributes.getDeclaresDefaultValue(parameter),
              List.of()));
    }
    return parameters;
  }

  private static KotlinType type(@Nullable KmType type) {
    if (type == null) {
      return UNKNOWN;
    }
    return new KotlinType(
        Attributes.isNullable(type),
        type.getClassifier() instanceof KmClassifier.Class named ? named.getName() : null,
        type.getArguments().stream().map(argument -> type(argument.getType())).toList());
  }

  private static String descriptor(Class<?> result, Executable executable) {
    return MethodType.methodType(result, executable.getParameterTypes()).descriptorString();
  }
}
