package dev.tenon.guice;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.inject.CreationException;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Stage;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.ContainerModule;
import dev.tenon.guice.internal.GuiceExtension;
import java.util.List;

/**
 * Runs Guice 6 and 7 modules on Tenon. Guice only records what the modules say; Tenon creates the
 * objects, by Guice's rules.
 *
 * <p>Guice's {@code @RequestScoped} means a Tenon scope. Interceptors, private modules, child
 * injectors and {@code ServletModule} are refused, with the place that uses them.
 */
public final class TenonGuice {
  private TenonGuice() {}

  /**
   * Creates an injector, as {@link #createInjector(Stage, Iterable)} does in the development stage.
   */
  public static Injector createInjector(Module... modules) {
    return createInjector(Stage.DEVELOPMENT, modules);
  }

  /**
   * Creates an injector, as {@link #createInjector(Stage, Iterable)} does in the development stage.
   */
  public static Injector createInjector(Iterable<? extends Module> modules) {
    return createInjector(Stage.DEVELOPMENT, modules);
  }

  /** Creates an injector, as {@link #createInjector(Stage, Iterable)} does. */
  public static Injector createInjector(Stage stage, Module... modules) {
    return createInjector(stage, List.of(modules));
  }

  /**
   * Creates an injector that is backed by a {@link Container}, in place of {@code
   * Guice.createInjector}. Ask it for that container to open a scope, or to close the singletons.
   * It never closes an unscoped object.
   *
   * @throws CreationException if a binding is wrong or not supported, or an eager singleton or a
   *     requested injection fails
   */
  public static Injector createInjector(Stage stage, Iterable<? extends Module> modules) {
    return GuiceExtension.createInjector(
        requireNonNull(stage, "stage"), ImmutableList.copyOf(modules));
  }

  /**
   * Returns these modules as one to {@linkplain ContainerBuilder#install install}. Their bindings
   * become services with Tenon's scopes and teardown, which can be overridden and decorated, and
   * can take what the builder has. All that one builder is given form one {@code Injector}, which
   * is a service too. Each container that is built has its own.
   *
   * <p>A wrong or unsupported binding is a wiring error.
   */
  public static ContainerModule modules(Module... modules) {
    List<Module> all = List.of(modules);
    return builder -> GuiceExtension.install(builder, all);
  }
}
