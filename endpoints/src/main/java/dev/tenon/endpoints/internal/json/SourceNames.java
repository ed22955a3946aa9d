package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.PropertyNamingStrategy;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.util.ClassUtil;

/**
 * Joins a field to the accessors that Lombok or Kotlin wrote for it under another name.
 *
 * <p>A field {@code isAdmin} gets {@code isAdmin()} and {@code setAdmin}, which Jackson takes for
 * another property, {@code admin}. It would drop a body's {@code isAdmin}, and miss the field's
 * {@code @JsonIgnore}. Here the two are one property, which is read under either name.
 */
final class SourceNames extends NopAnnotationIntrospector {
  private static final long serialVersionUID = 1L;

  @Override
  public @Nullable PropertyName findRenameByField(
      MapperConfig<?> config, AnnotatedField field, PropertyName name) {
    // A result keeps the getter's name, unless the field says otherwise.
    boolean joins =
        config instanceof DeserializationConfig
            || field.hasAnnotation(JsonIgnore.class)
            || field.hasAnnotation(JsonProperty.class);
    return joins && hasPrefixedField(field.getDeclaringClass(), field.getName())
        ? PropertyName.construct(withoutPrefix(field.getName()))
        : null;
  }

  @Override
  public @Nullable List<PropertyName> findPropertyAliases(MapperConfig<?> config, Annotated place) {
    if (!(place instanceof AnnotatedMember member)) {
      return null;
    }
    String name =
        member instanceof AnnotatedParameter parameter
            ? config.getAnnotationIntrospector().findImplicitPropertyName(config, parameter)
            : member.getName().replaceFirst("^set", "is");
    Class<?> owner = member.getDeclaringClass();
    // A builder has the methods, and the class around it the fields.
    if (name == null
        || !(hasPrefixedField(owner, name)
            || (member instanceof AnnotatedMethod
                && owner.getEnclosingClass() != null
                && name.equals(member.getName())
                && hasPrefixedField(owner.getEnclosingClass(), name)))) {
      return null;
    }
    JsonNaming own = owner.getAnnotation(JsonNaming.class);
    PropertyNamingStrategy naming =
        own == null || own.value() == PropertyNamingStrategy.class
            ? config.getPropertyNamingStrategy()
            : ClassUtil.createInstance(own.value(), true);
    String alias = withoutPrefix(name);
    return List.of(
        PropertyName.construct(naming == null ? alias : naming.nameForField(config, null, alias)));
  }

  /**
   * Names Kotlin's accessors that Jackson would misname or miss: {@code getId-a1b2c3} for a value
   * class, and {@code isOpen()} for a property that is no boolean.
   */
  @Override
  public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
    if (!(member instanceof AnnotatedMethod method)
        || !KotlinClasses.isKotlin(member.getDeclaringClass())) {
      return null;
    }
    String name = method.getName();
    if (name.matches("[gs]et\\p{Lu}[^-]*-.+")) {
      return Character.toLowerCase(name.charAt(3)) + name.substring(4, name.indexOf('-'));
    }
    return Types.box(method.getRawReturnType()) != Boolean.class
            && method.getParameterCount() == 0
            && hasPrefixedField(member.getDeclaringClass(), name)
        ? name
        : null;
  }

  /** Whether the class has a field such as {@code isAdmin}, with a getter of the very same name. */
  private static boolean hasPrefixedField(Class<?> owner, String name) {
    if (owner.isRecord() || !name.matches("is\\p{Lu}.*")) {
      return false;
    }
    List<String> fields =
        TypeHierarchy.superclasses(owner).stream()
            .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .map(field -> field.getName())
            .toList();
    return fields.contains(name)
        && !fields.contains(withoutPrefix(name))
        && Arrays.stream(owner.getMethods())
            .anyMatch(
                method ->
                    method.getName().equals(name)
                        || method.getName().equals("set" + name.substring(2)));
  }

  /**
   * As Jackson names a getter: {@code isAdmin} is {@code admin}, and {@code isVIP} is {@code VIP}.
   */
  private static String withoutPrefix(String name) {
    return name.length() > 3 && Character.isUpperCase(name.charAt(3))
        ? name.substring(2)
        : Character.toLowerCase(name.charAt(2)) + name.substring(3);
  }
}
