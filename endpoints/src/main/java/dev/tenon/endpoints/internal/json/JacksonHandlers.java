package dev.tenon.endpoints.internal.json;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeIdResolver;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.impl.UnknownSerializer;

/** Tells what kind of serializer or deserializer Jackson has chosen. */
public final class JacksonHandlers {
  private JacksonHandlers() {}

  /** Whether it is Jackson's or Tenon's. What an application's own does is not known. */
  public static boolean isStandard(Object handler) {
    String home = handler.getClass().getPackageName();
    return home.startsWith("tools.jackson.") || home.equals(JacksonHandlers.class.getPackageName());
  }

  public static boolean isBean(ValueSerializer<?> writer) {
    return writer instanceof BeanSerializerBase || writer instanceof UnknownSerializer;
  }

  /** Returns Jackson's own serializer, without Tenon's wrappers. */
  public static ValueSerializer<?> unwrap(ValueSerializer<?> writer) {
    return writer instanceof DeclaredTypeSerializer || writer instanceof OwnTypeIdSerializer
        ? unwrap(writer.getDelegatee())
        : writer;
  }

  /** Returns a class's type ID; null if the resolver needs a value to tell, as a custom one may. */
  public static @Nullable String typeId(
      Class<?> type, TypeIdResolver ids, DatabindContext context) {
    try {
      return ids.idFromValueAndType(context, null, type);
    } catch (RuntimeException needsValue) {
      return null;
    }
  }

  public static boolean hasKotlinModule(JsonMapper mapper) {
    return mapper.registeredModules().stream()
        .anyMatch(module -> module.getClass().getSimpleName().equals("KotlinModule"));
  }
}
