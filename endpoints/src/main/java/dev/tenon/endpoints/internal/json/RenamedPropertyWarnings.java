package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tenon.internal.support.KotlinClasses;
import dev.tenon.internal.support.Log;
import dev.tenon.internal.support.Types;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Warns of a property that has another name in JSON than in its source. Tenon does not rename it,
 * since clients may already use it.
 */
final class RenamedPropertyWarnings {
  private final Set<Method> warned = ConcurrentHashMap.newKeySet();

  private RenamedPropertyWarnings() {}

  static SimpleModule module() {
    RenamedPropertyWarnings warnings = new RenamedPropertyWarnings();
    return new SimpleModule("RenamedProperties")
        .setSerializerModifier(
            new ValueSerializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public List<BeanPropertyWriter> changeProperties(
                  SerializationConfig config,
                  BeanDescription.Supplier description,
                  List<BeanPropertyWriter> properties) {
                warnings.checkWritten(properties);
                return properties;
              }
            })
        .setDeserializerModifier(
            new ValueDeserializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public List<BeanPropertyDefinition> updateProperties(
                  DeserializationConfig config,
                  BeanDescription.Supplier description,
                  List<BeanPropertyDefinition> properties) {
                warnings.checkRead(properties);
                return properties;
              }
            });
  }

  private void checkWritten(List<BeanPropertyWriter> properties) {
    for (BeanPropertyWriter property : properties) {
      if (property.getMember() != null
          && property.getMember().getMember() instanceof Method getter
          && property.getAnnotation(JsonProperty.class) == null) {
        check(getter, property.getName());
      }
    }
  }

  // A body that uses the source's name would be read without that value.
  private void checkRead(List<BeanPropertyDefinition> properties) {
    for (BeanPropertyDefinition property : properties) {
      if (property.hasSetter() && property.hasGetter() && !property.isExplicitlyIncluded()) {
        Method getter = property.getGetter().getAnnotated();
        if (properties.stream()
            .noneMatch(
                other -> other.getName().equals(getter.getName()) && other.couldDeserialize())) {
          check(getter, property.getName());
        }
      }
    }
  }

  private void check(Method getter, String jsonName) {
    Class<?> type = getter.getDeclaringClass();
    String name = getter.getName();
    boolean mangled = name.contains("-") && jsonName.endsWith(name.substring(name.indexOf('-')));
    boolean losesPrefix =
        name.startsWith("is")
            && !jsonName
                .replaceAll("\\P{Alnum}", "")
                .equalsIgnoreCase(name.replaceAll("\\P{Alnum}", ""))
            && Arrays.stream(type.getDeclaredFields())
                .anyMatch(field -> field.getName().equals(name));
    if ((mangled || losesPrefix) && warned.add(getter)) {
      Log.ENDPOINTS.warn(
          Types.name(type)
              + "."
              + name
              + " is named \""
              + jsonName
              + "\" in JSON. "
              + (KotlinClasses.isKotlin(type)
                  ? "Name it with @get:JsonProperty, or add Jackson's Kotlin module, which keeps Kotlin's names."
                  : "To choose its name, mark the getter @JsonProperty."));
    }
  }
}
