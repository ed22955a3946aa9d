package dev.tenon.bench.entry;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.bench.graph.PerRequest;
import dev.tenon.internal.assembly.DefaultContainerBuilder;
import io.activej.inject.Injector;
import io.activej.inject.Key;
import io.activej.inject.module.Module;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Serves the entry points of {@link Layers} in turn, from a cold JVM. Prints the microseconds of a
 * request in each window, then the megabytes of code cache and of metaspace.
 */
public final class EntryPoints {
  public static final int WINDOW_SECONDS = 2;

  private EntryPoints() {}

  /** Takes the contender, the number of entry points, and the number of windows. */
  public static void main(String[] arguments) throws ReflectiveOperationException {
    int width = Integer.parseInt(arguments[1]);
    IntFunction<Object> application = wire(arguments[0], width, ClassLoader.getSystemClassLoader());
    // The results escape, so that the JIT must make them.
    Object[] results = new Object[width];
    for (int window = Integer.parseInt(arguments[2]); window > 0; window--) {
      long start = System.nanoTime();
      long requests = 0;
      long elapsed;
      do {
        results = serveEach(application, results.length);
        requests += results.length;
        elapsed = System.nanoTime() - start;
      } while (elapsed < WINDOW_SECONDS * 1_000_000_000L);
      System.out.println(elapsed / 1e3 / requests);
    }
    System.out.println(megabytes("Code"));
    System.out.println(megabytes("Metaspace"));
  }

  private static Object[] serveEach(IntFunction<Object> application, int width) {
    Object[] results = new Object[width];
    for (int root = 0; root < width; root++) {
      results[root] = application.apply(root);
    }
    return results;
  }

  private static double megabytes(String pool) {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(bean -> bean.getName().startsWith(pool))
            .mapToLong(bean -> bean.getUsage().getUsed())
            .sum()
        / 1e6;
  }

  /** A whole request for the entry point with that index, as this contender serves it. */
  @SuppressWarnings("unchecked") // The generated classes implement these types.
  public static IntFunction<Object> wire(String contender, int width, ClassLoader loader)
      throws ReflectiveOperationException {
    List<Class<?>> types = new ArrayList<>();
    for (int i = 0; i < Layers.LAYERS * width; i++) {
      types.add(Class.forName("S" + i, true, loader));
    }
    List<Class<?>> roots = types.subList(types.size() - width, types.size());
    return switch (contender) {
      case "Hand" -> (IntFunction<Object>) make("ByHand", loader);
      case "Tenon" -> tenon(Container.builder(), types, roots);
      case "TenonInterpreted" ->
          tenon(new DefaultContainerBuilder().compileAfter(Integer.MAX_VALUE), types, roots);
      default -> {
        if (contender.equals("ActiveJSpecialized")) {
          Injector.useSpecializer();
        }
        yield activeJ(((Supplier<List<Module>>) make("Modules", loader)).get(), roots);
      }
    };
  }

  private static IntFunction<Object> tenon(
      ContainerBuilder builder, List<Class<?>> types, List<Class<?>> roots) {
    types.forEach(builder::addScoped);
    Container container = builder.build();
    Resolver<?>[] resolvers = roots.stream().map(container::resolver).toArray(Resolver<?>[]::new);
    return root -> {
      try (Scope scope = container.openScope()) {
        Object result = resolvers[root].get(scope);
        scope.complete();
        return result;
      }
    };
  }

  private static IntFunction<Object> activeJ(List<Module> modules, List<Class<?>> roots) {
    Injector injector = Injector.of(modules.toArray(Module[]::new));
    io.activej.inject.Scope request = io.activej.inject.Scope.of(PerRequest.class);
    Key<?>[] keys = roots.stream().map(Key::of).toArray(Key<?>[]::new);
    return root -> injector.enterScope(request).getInstance(keys[root]);
  }

  private static Object make(String name, ClassLoader loader) throws ReflectiveOperationException {
    Constructor<?> constructor = loader.loadClass(name).getDeclaredConstructor();
    constructor.setAccessible(true);
    return constructor.newInstance();
  }
}
