package dev.tenon.guice;

import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Scope;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** What generated classes extend. It writes down each call, and keeps what it is given. */
public abstract class Recorded {
  public static final List<String> CALLS = new ArrayList<>();

  @Retention(RetentionPolicy.RUNTIME)
  public @interface Nullable {}

  /** What a proxy in a cycle also is. */
  public interface Service {
    Recorded self();
  }

  public static final class CachingScope implements Scope {
    @Override
    public <T> Provider<T> scope(Key<T> key, Provider<T> unscoped) {
      List<T> cache = new ArrayList<>();
      return () -> {
        if (cache.isEmpty()) {
          T created = unscoped.get();
          if (created instanceof Proxy) {
            return created;
          }
          cache.add(created);
        }
        return cache.get(0);
      };
    }
  }

  final List<Object> given = new ArrayList<>();

  public Recorded self() {
    return this;
  }

  public void record(String call, Object... values) {
    CALLS.add(getClass().getSimpleName() + "." + call);
    given.addAll(Arrays.asList(values));
  }

  /** Names an object and all that it holds, with a number for each object that is met again. */
  static String describe(Object value, IdentityHashMap<Object, Integer> seen, int providersLeft)
      throws IllegalAccessException {
    if (value instanceof Service service && value instanceof Proxy) {
      return "proxy of " + describe(behind(service), seen, providersLeft);
    }
    List<Object> parts = new ArrayList<>();
    String name = "";
    int left = providersLeft;
    if (value instanceof Recorded recorded) {
      if (seen.putIfAbsent(value, seen.size()) != null) {
        return "#" + seen.get(value);
      }
      name = value.getClass().getSimpleName();
      parts.addAll(recorded.given);
      for (Field field : value.getClass().getFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          parts.add(field.get(value));
        }
      }
    } else if (value instanceof jakarta.inject.Provider<?> provider) {
      name = "provider";
      if (left-- > 0) {
        parts.add(provider.get());
      }
    } else if (value instanceof Collection<?> elements) {
      parts.addAll(elements);
    } else if (value instanceof Map<?, ?> map) {
      name = map.keySet().toString();
      parts.addAll(map.values());
    } else if (value instanceof Optional<?> optional) {
      name = "optional";
      optional.ifPresent(parts::add);
    } else {
      return String.valueOf(value);
    }
    StringJoiner text = new StringJoiner(", ", name + "(", ")");
    for (Object part : parts) {
      text.add(describe(part, seen, left));
    }
    return text.toString();
  }

  /** Guice throws either, for a proxy whose object's creation has failed. */
  private static Recorded behind(Service proxy) {
    try {
      return proxy.self();
    } catch (IllegalStateException | NullPointerException e) {
      throw new UnfinishedProxy(e);
    }
  }

  static final class UnfinishedProxy extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnfinishedProxy(Throwable cause) {
      super(cause);
    }
  }
}
