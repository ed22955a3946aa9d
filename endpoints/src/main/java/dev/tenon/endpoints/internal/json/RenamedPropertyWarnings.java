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
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Warns of a property that clients receive under another name than its source has. Tenon does not
 * rename it, since clients may already read it.
 */
final class RenamedPropertyWarnings extends ValueSerializerModifier {
  private static final long serialVersionUID = 1L;

  private final transient Set<Method> warned = ConcurrentHashMap.newKeySet();

  @Override
  public List<BeanPropertyWriter> changeProperties(
      SerializationConfig config,
      BeanDescription.Supplier description,
      List<BeanPropertyWriter> properties) {
    for (BeanPropertyWriter property : properties) {
      if (property.getMember() != null
          && property.getMember().getMember() instanceof Method getter
          && property.getAnnotation(JsonProperty.class) == null) {
        check(getter, property.getName());
      }
    }
    return properties;
  }

  private void check(Method getter, String sentAs) {
    Class<?> type = getter.getDeclaringClass();
    String name = getter.getName();
    boolean mangled = name.contains("-") && sentAs.endsWith(name.substring(name.indexOf('-')));
    boolean losesPrefix =
        name.startsWith("is")
            && !sentAs
                .replaceAll("\\P{Alnum}", "")
                .equalsIgnoreCase(name.replaceAll("\\P{Alnum}", ""))
            && Arrays.stream(type.getDeclaredFields())
                .anyMatch(field -> field.getName().equals(name));
    if ((mangled || losesPrefix) && warned.add(getter)) {
      Log.ENDPOINTS.warn(
          Types.name(type)
              + "."
              + name
              + " is sent as \""
              + sentAs
              + "\". "
              + (KotlinClasses.isKotlin(type)
                  ? "Name it with @get:JsonProperty, or add Jackson's Kotlin module, which keeps Kotlin's names."
                  : "To choose its name, mark the getter @JsonProperty."));
    }
  }
}
