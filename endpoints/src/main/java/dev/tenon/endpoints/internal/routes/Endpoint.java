package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.internal.json.ResultWriter;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/**
 * One route, as its controller declares it.
 *
 * @param result the type that the handler returns, or that its stage yields
 * @param groupGuards the guards of the application and of the groups around it, outermost first
 * @param places the controller and the method, each after what it extends
 * @param writer writes the result as JSON, or each item if it is a stream
 */
public record Endpoint(
    String verb,
    Template path,
    Class<?> controller,
    Method method,
    JavaType result,
    int status,
    List<Precondition> groupGuards,
    List<AnnotatedElement> places,
    ResultWriter writer) {
  /** Stands where the method of any other route does. No HTTP method has a space. */
  public static final String SOCKET = "The socket";

  private static final Key<Optional<Object>> CALL = new Key<>() {};

  /** The key of the handler's plan. */
  public Key<Optional<Object>> key() {
    return CALL.named(toString());
  }

  static boolean isVoid(JavaType type) {
    return type.hasRawClass(void.class) || type.hasRawClass(Void.class);
  }

  public boolean isVoid() {
    return isVoid(result);
  }

  /** The type of a stream's or a publisher's items, or null for any other result. */
  public static @Nullable JavaType itemsOf(JavaType result) {
    for (Class<?> kind : List.of(Stream.class, Flow.Publisher.class)) {
      if (result.isTypeOrSubTypeOf(kind)) {
        return result.findSuperType(kind).containedTypeOrUnknown(0);
      }
    }
    return null;
  }

  public boolean sendsEvents() {
    JavaType items = itemsOf(result);
    return items != null && items.hasRawClass(Event.class);
  }

  public boolean isSocket() {
    return verb.equals(SOCKET);
  }

  @Override
  public String toString() {
    return verb + " " + path + " (" + controller.getSimpleName() + "." + method.getName() + ")";
  }
}
