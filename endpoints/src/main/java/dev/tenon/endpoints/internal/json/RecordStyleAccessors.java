package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AccessorNamingStrategy;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.DefaultAccessorNamingStrategy;

/**
 * Makes properties of the methods of an abstract type such as {@code interface Named { String
 * name(); }}. Jackson would find none, so nothing would limit what its values show. They only set
 * that limit: {@link SharedProperties} reads the values, so no command is called.
 */
final class RecordStyleAccessors extends DefaultAccessorNamingStrategy.Provider {
  private static final long serialVersionUID = 1L;

  @Override
  public AccessorNamingStrategy forPOJO(MapperConfig<?> config, AnnotatedClass type) {
    Set<String> accessors = config instanceof SerializationConfig ? of(type) : Set.of();
    if (accessors.isEmpty()) {
      return super.forPOJO(config, type);
    }
    return new DefaultAccessorNamingStrategy(
        config, type, _setterPrefix, _getterPrefix, _isGetterPrefix, _baseNameValidator) {
      @Override
      public @Nullable String findNameForRegularGetter(AnnotatedMethod method, String name) {
        return accessors.contains(name) ? name : super.findNameForRegularGetter(method, name);
      }
    };
  }

  static Set<String> of(AnnotatedClass type) {
    Class<?> raw = type.getRawType();
    // Jackson writes these as an array or as text, but only if they have no properties.
    if (!Modifier.isAbstract(raw.getModifiers())
        || Stream.of(Iterable.class, Iterator.class, CharSequence.class)
            .anyMatch(kind -> kind.isAssignableFrom(raw))) {
      return Set.of();
    }
    for (AnnotatedMethod method : type.memberMethods()) {
      if (method.hasAnnotation(JsonProperty.class)) {
        // Its author has chosen the properties.
        return Set.of();
      }
    }
    List<Method> methods =
        Arrays.stream(raw.getMethods())
            .filter(method -> method.getParameterCount() == 0)
            .filter(method -> method.getReturnType() != void.class)
            .filter(method -> !Modifier.isStatic(method.getModifiers()))
            .filter(method -> !method.getName().matches("getClass|hashCode|toString|clone"))
            .toList();
    Set<String> accessors =
        methods.stream()
            .filter(method -> !method.getDeclaringClass().getName().startsWith("java."))
            .map(Method::getName)
            .filter(name -> !name.matches("get\\p{Lu}.*"))
            .collect(Collectors.toSet());
    // In a type that follows the beans' convention, other methods are no properties.
    boolean isBean =
        methods.stream()
                .anyMatch(method -> !method.isDefault() && method.getName().matches("get\\p{Lu}.*"))
            || accessors.stream().allMatch(name -> name.matches("is\\p{Lu}.*"))
            || Arrays.stream(raw.getFields())
                .anyMatch(field -> !Modifier.isStatic(field.getModifiers()));
    return isBean ? Set.of() : accessors;
  }
}
