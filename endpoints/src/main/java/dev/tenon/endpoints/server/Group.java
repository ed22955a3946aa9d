package dev.tenon.endpoints.server;

import static java.util.Objects.requireNonNull;

import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.endpoints.Interceptor;
import dev.tenon.endpoints.internal.routes.ControllerMapping;
import dev.tenon.endpoints.internal.routes.RouteGuard;
import dev.tenon.internal.support.LifetimeAnnotations;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Controllers that share a prefix, guards and interceptors. Each method returns this group; the
 * order of calls does not matter. Once the {@link Endpoints} is installed, each throws {@link
 * IllegalStateException}.
 */
public final class Group {
  private final String prefix;
  private final List<Class<?>> controllers = new ArrayList<>();
  private final List<RouteGuard> guards = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();

  private final List<Key<? extends Interceptor>> interceptors = new ArrayList<>();
  private final List<Consumer<ContainerBuilder>> registrations = new ArrayList<>();
  private boolean installed;

  Group(String prefix) {
    this.prefix = prefix;
  }

  /** A guard that came too late would leave its routes open. */
  void checkNotInstalled() {
    if (installed) {
      throw new IllegalStateException(
          "These endpoints are installed already, so this call would have no effect. Make it before install.");
    }
  }

  /**
   * Adds a controller's routes. Unless it is registered already, it is registered too: with the
   * lifetime that it is marked with, else as a scoped service.
   */
  public Group controller(Class<?> controller) {
    checkNotInstalled();
    controllers.add(requireNonNull(controller, "controller"));
    return this;
  }

  /**
   * Resolves a registered service before each route here, for its effect alone. Several run in the
   * order added.
   */
  public Group requires(Class<?> type) {
    return requires(Key.of(type));
  }

  /**
   * Resolves a registered service before each route here, for its effect alone. Several run in the
   * order added.
   */
  public Group requires(Key<?> key) {
    checkNotInstalled();
    guards.add(RouteGuard.of(requireNonNull(key, "key")));
    return this;
  }

  /**
   * Resolves a registered service before each route here, and passes it to {@code check}, which
   * throws to refuse.
   */
  public <T> Group requires(Class<T> type, Consumer<? super T> check) {
    return requires(Key.of(type), check);
  }

  /**
   * Resolves a registered service before each route here, and passes it to {@code check}, which
   * throws to refuse.
   */
  @SuppressWarnings("unchecked") // It is passed the service of this key.
  public <T> Group requires(Key<T> key, Consumer<? super T> check) {
    checkNotInstalled();
    guards.add(
        new RouteGuard(
            requireNonNull(key, "key"),
            (Consumer<Object>) requireNonNull(check, "check"),
            List.of(key, check)));
    return this;
  }

  /**
   * Runs an interceptor around each request for a route here, after those of the outer groups and
   * those added before.
   */
  public Group intercept(Interceptor interceptor) {
    checkNotInstalled();
    requireNonNull(interceptor, "interceptor");
    Key<Interceptor> key = Key.named(Interceptor.class, UUID.randomUUID().toString());
    interceptors.add(key);
    registrations.add(builder -> builder.addInstance(key, interceptor));
    return this;
  }

  /**
   * As {@link #intercept(Interceptor)}, with a service, which can take scoped services. Unless it
   * is registered already, it is registered as a controller would be.
   */
  public Group intercept(Class<? extends Interceptor> type) {
    checkNotInstalled();
    interceptors.add(Key.of(type));
    registrations.add(builder -> register(builder, type));
    return this;
  }

  static void register(ContainerBuilder builder, Class<?> type) {
    if (builder.isRegistered(Key.of(type))) {
      return;
    }
    Annotation[] marks = type.getAnnotations();
    if (LifetimeAnnotations.among(marks) != null
        || Arrays.stream(marks).anyMatch(LifetimeAnnotations::isUnknownScope)) {
      builder.add(type);
    } else {
      builder.addScoped(type);
    }
  }

  void registerInterceptors(ContainerBuilder builder) {
    registrations.forEach(registration -> registration.accept(builder));
    groups.forEach(group -> group.registerInterceptors(builder));
  }

  List<Key<? extends Interceptor>> ownInterceptors() {
    return List.copyOf(interceptors);
  }

  /** Adds a group inside this one, below {@code path}, which may be empty. */
  public Group group(String path, Consumer<Group> contents) {
    checkNotInstalled();
    Group group = new Group(requireNonNull(path, "path"));
    requireNonNull(contents, "contents").accept(group);
    groups.add(group);
    return this;
  }

  List<ControllerMapping> mappings(
      String outerPrefix,
      List<RouteGuard> outer,
      List<Key<? extends Interceptor>> outerInterceptors) {
    installed = true;
    String path = outerPrefix + "/" + prefix;
    List<RouteGuard> all = Stream.concat(outer.stream(), guards.stream()).toList();
    List<Key<? extends Interceptor>> around =
        Stream.concat(outerInterceptors.stream(), interceptors.stream()).distinct().toList();
    return Stream.concat(
            controllers.stream()
                .map(controller -> new ControllerMapping(controller, path, all, around)),
            groups.stream().flatMap(group -> group.mappings(path, all, around).stream()))
        .toList();
  }
}
