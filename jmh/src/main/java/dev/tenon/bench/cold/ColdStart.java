package dev.tenon.bench.cold;

import static java.util.Objects.requireNonNull;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import io.avaje.inject.BeanScope;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.ref.Reference;
import java.util.List;
import org.springframework.context.support.GenericApplicationContext;

/**
 * One cold start: registers loaded classes as singletons, builds, and resolves each once. Prints
 * its cost.
 */
public final class ColdStart {
  private ColdStart() {}

  // No lambda and no string concatenation before the clock stops: they would warm the JVM for the
  // contender.
  public static void main(String[] arguments) throws ReflectiveOperationException {
    Class<?>[] types = new Class<?>[Integer.parseInt(arguments[1])];
    for (int i = 0; i < types.length; i++) {
      types[i] = Class.forName("app.C".concat(Integer.toString(i)));
    }
    boolean memory = arguments[2].equals("memory");
    long before = memory ? usedBytes() : System.nanoTime();
    Object container =
        switch (arguments[0]) {
          case "Tenon" -> OfTenon.start(types);
          case "Guice" -> OfGuice.start(types);
          case "Dagger" -> Class.forName("app.Start").getConstructor().newInstance();
          case "Avaje" -> OfAvaje.start(types);
          default -> OfSpring.start(types);
        };
    try {
      System.out.println(((memory ? usedBytes() : System.nanoTime()) - before) / 1e6);
    } finally {
      Reference.reachabilityFence(container);
    }
  }

  /** The live heap and the metaspace. */
  private static long usedBytes() {
    System.gc();
    long used = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      used += pool.getName().equals("Metaspace") ? pool.getUsage().getUsed() : 0;
    }
    return used;
  }

  private static final class OfTenon {
    static Object start(Class<?>[] types) {
      ContainerBuilder builder = Container.builder();
      for (Class<?> type : types) {
        builder.addSingleton(type);
      }
      Container container = builder.build();
      for (Class<?> type : types) {
        requireNonNull(container.get(type));
      }
      return container;
    }
  }

  private record OfGuice(List<Class<?>> types) implements com.google.inject.Module {
    @Override
    public void configure(com.google.inject.Binder binder) {
      for (Class<?> type : types) {
        binder.bind(type).in(com.google.inject.Scopes.SINGLETON);
      }
    }

    static Object start(Class<?>[] types) {
      com.google.inject.Injector injector =
          com.google.inject.Guice.createInjector(new OfGuice(List.of(types)));
      for (Class<?> type : types) {
        requireNonNull(injector.getInstance(type));
      }
      return injector;
    }
  }

  private static final class OfAvaje {
    static Object start(Class<?>[] types) {
      BeanScope scope = BeanScope.builder().build();
      for (Class<?> type : types) {
        requireNonNull(scope.get(type));
      }
      return scope;
    }
  }

  private static final class OfSpring {
    static Object start(Class<?>[] types) {
      GenericApplicationContext context = new GenericApplicationContext();
      for (Class<?> type : types) {
        context.registerBean(beanName(type), type);
      }
      context.refresh();
      for (Class<?> type : types) {
        requireNonNull(context.getBean(beanName(type)));
      }
      return context;
    }

    private static String beanName(Class<?> type) {
      return type.getName().substring("app.".length());
    }
  }
}
