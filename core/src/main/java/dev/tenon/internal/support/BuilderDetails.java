package dev.tenon.internal.support;

import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ServiceGraph;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a builder offers Tenon's other modules, beyond the public API. */
public interface BuilderDetails {
  /** Gives each container a check that is made for its graph. */
  void setAccessCheck(Function<ServiceGraph, AccessCheck> check);

  /** Has {@code build()} create no singleton. */
  void clearEager();

  /** Overrides a service, and its decorators too, with an object that is never closed. */
  void replaceWithDecorators(Key<?> key, Object value);

  /** Returns the extension that {@code build()} will run, or null. */
  @Nullable BuilderExtension extension();

  void setExtension(BuilderExtension extension);

  /** Registers a service that was linked elsewhere. {@code source} names its place in messages. */
  void addWired(Key<?> key, Lifetime lifetime, WiredService service, Object source);

  /** Registers an instance that is given the {@code reached} services elsewhere. */
  void addWiredInstance(Key<?> key, Object value, List<Key<?>> reached, Object source);

  /** Does what {@code alias} does, for a place that was recorded elsewhere. */
  void addAlias(Key<?> key, Key<?> target, Object source);

  /** Returns the object that is registered as an instance for this key, or null. */
  @Nullable Object instanceOf(Key<?> key);

  /** Returns whether a registration, an open generic one or a collection serves this key. */
  boolean provides(Key<?> key);

  boolean autoRegisters(Key<?> key);

  /** Returns whether a {@code supply} source serves points with this annotation. */
  boolean supplies(Class<? extends Annotation> annotation);
}
