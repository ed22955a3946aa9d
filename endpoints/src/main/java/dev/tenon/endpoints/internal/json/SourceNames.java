package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.TypeHierarchy;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.PropertyNamingStrategy;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.util.ClassUtil;

/**
 * Joins a field to the accessors that Lombok or Kotlin wrote for it under another name.
 *
 * <p>A field {@code isAdmin} gets {@code isAdmin()} and {@code setAdmin}, which Jackson takes for
 * another property, {@code admin}. It would drop a body's {@code isAdmin}, and miss the field's
 * {@code @JsonIgnore}. Here the two are one property, which is read, ignored or included under
 * either name.
 */
class SourceNames extends JacksonAnnotationIntrospector {
  private static final long serialVersionUID = 1L;

  @Override
  public @Nullable PropertyName findRenameByField(
      MapperConfig<?> config, AnnotatedField field, PropertyName name) {
    Class<?> owner = field.getDeclaringClass();
    // A result keeps the getter's name, unless the field says otherwise.
    boolean joins =
        field.hasAnnotation(JsonIgnore.class)
            || field.hasAnnotation(JsonProperty.class)
            || (config instanceof DeserializationConfig && hasSetter(owner, field.getName()));
    return joins && hasPrefixedField(owner, field.getName())
        ? PropertyName.construct(withoutPrefix(field.getName()))
        : null;
  }

  @Override
  public @Nullable List<PropertyName> findPropertyAliases(MapperConfig<?> config, Annotated place) {
    List<PropertyName> given = super.findPropertyAliases(config, place);
    if (!(place instanceof AnnotatedMember member)) {
      return given;
    }
    String name =
        member instanceof AnnotatedParameter
            ? config.getAnnotationIntrospector().findImplicitPropertyName(config, member)
            : member.getName().replaceFirst("^set", "is");
    JsonProperty marked = member.getAnnotation(JsonProperty.class);
    for (Map.Entry<String, List<String>> field :
        spellings(config, member.getDeclaringClass()).entrySet()) {
      if ((field.getKey().equals(name) || withoutPrefix(field.getKey()).equals(name))
          && (marked == null
              || marked.value().isEmpty()
              || field.getValue().contains(marked.value()))) {
        return Stream.concat(
                Stream.ofNullable(given).flatMap(List::stream),
                field.getValue().stream().map(PropertyName::construct))
            .toList();
      }
    }
    return given;
  }

  @Override
  public JsonIgnoreProperties.Value findPropertyIgnoralByName(
      MapperConfig<?> config, Annotated place) {
    JsonIgnoreProperties.Value given = super.findPropertyIgnoralByName(config, place);
    return given.getIgnored().isEmpty()
        ? given
        : given.withIgnored(underBothNames(given.getIgnored(), config, place));
  }

  @Override
  @SuppressWarnings("deprecation") // The only constructor in jackson-annotations 2.21.
  public JsonIncludeProperties.Value findPropertyInclusionByName(
      MapperConfig<?> config, Annotated place) {
    JsonIncludeProperties.Value given = super.findPropertyInclusionByName(config, place);
    return given.getIncluded() == null || !(config instanceof DeserializationConfig)
        ? given
        : new JsonIncludeProperties.Value(underBothNames(given.getIncluded(), config, place)) {
          private static final long serialVersionUID = 1L;
        };
  }

  /** Completes a list of names on a class, or on a property that holds its objects. */
  private static Set<String> underBothNames(
      Set<String> names, MapperConfig<?> config, Annotated place) {
    JavaType type =
        place instanceof AnnotatedMethod setter && setter.getParameterCount() == 1
            ? setter.getParameterType(0)
            : place.getType();
    if (type == null) {
      return names;
    }
    while (type.getContentType() != null && !type.getContentType().equals(type)) {
      type = type.getContentType();
    }
    Set<String> all = new LinkedHashSet<>(names);
    for (List<String> both : spellings(config, type.getRawClass()).values()) {
      if (!Collections.disjoint(both, names)) {
        all.addAll(both);
      }
    }
    return all;
  }

  /** The two names in JSON of each field such as {@code isAdmin}, by its name in Java. */
  private static Map<String, List<String>> spellings(MapperConfig<?> config, Class<?> owner) {
    Map<String, List<String>> found = new HashMap<>();
    // A builder has the methods, and the class around it the fields.
    Class<?> holder =
        owner.isMemberClass() && owner.getSimpleName().matches(".*Builder(Impl)?")
            ? owner.getEnclosingClass()
            : owner;
    for (Field field : Stream.of(owner, holder).distinct().flatMap(SourceNames::fields).toList()) {
      String name = field.getName();
      if (hasPrefixedField(owner, name) || hasPrefixedField(holder, name)) {
        JsonNaming own = owner.getAnnotation(JsonNaming.class);
        PropertyNamingStrategy naming =
            own == null || own.value() == PropertyNamingStrategy.class
                ? config.getPropertyNamingStrategy()
                : ClassUtil.createInstance(own.value(), true);
        found.put(
            name,
            Stream.of(name, withoutPrefix(name))
                .map(each -> naming == null ? each : naming.nameForField(config, null, each))
                .toList());
      }
    }
    return found;
  }

  @Override
  public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
    String name = super.findImplicitPropertyName(config, member);
    Class<?> owner = member.getDeclaringClass();
    if (KotlinClasses.isKotlin(owner)) {
      return name == null && member instanceof AnnotatedMethod method ? kotlinName(method) : name;
    }
    // In a body it keeps its setter's name, unless the field says otherwise.
    String source = member instanceof AnnotatedField ? member.getName() : name;
    return config instanceof DeserializationConfig
            && source != null
            && hasPrefixedField(owner, source)
            && hasSetter(owner, source)
            && fields(owner)
                .noneMatch(
                    field ->
                        field.getName().equals(source)
                            && field.isAnnotationPresent(JsonProperty.class))
        ? withoutPrefix(source)
        : name;
  }

  /**
   * Names Kotlin's accessors that Jackson would misname or miss: {@code getId-a1b2c3} for a value
   * class, and {@code isOpen()} for a property that is no boolean.
   */
  private static @Nullable String kotlinName(AnnotatedMethod method) {
    String name = method.getName();
    if (name.matches("[gs]et\\p{Lu}[^-]*-.+")) {
      return Character.toLowerCase(name.charAt(3)) + name.substring(4, name.indexOf('-'));
    }
    return Types.box(method.getRawReturnType()) != Boolean.class
            && method.getParameterCount() == 0
            && hasPrefixedField(method.getDeclaringClass(), name)
        ? name
        : null;
  }

  /** Whether the class has a field such as {@code isAdmin}, with a getter of the very same name. */
  private static boolean hasPrefixedField(Class<?> owner, String name) {
    if (owner.isRecord() || !name.startsWith("is") || !name.matches("is\\p{Lu}.*")) {
      return false;
    }
    List<String> fields = fields(owner).map(Field::getName).toList();
    return fields.contains(name)
        && !fields.contains(withoutPrefix(name))
        && Arrays.stream(owner.getMethods())
            .anyMatch(
                method ->
                    method.getName().equals(name)
                        || method.getName().equals("set" + name.substring(2)));
  }

  private static Stream<Field> fields(Class<?> owner) {
    return TypeHierarchy.superclasses(owner).stream()
        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()));
  }

  /** Joined to a getter alone, a private field would become settable. */
  private static boolean hasSetter(Class<?> owner, String field) {
    return field.startsWith("is")
        && TypeHierarchy.superclasses(owner).stream()
            .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
            .anyMatch(
                method ->
                    method.getName().equals("set" + field.substring(2))
                        && method.getParameterCount() == 1
                        && !method.isAnnotationPresent(JsonIgnore.class));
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
