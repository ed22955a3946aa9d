package dev.tenon.guice.internal;

import com.google.inject.Binding;
import com.google.inject.CreationException;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Stage;
import com.google.inject.multibindings.ProvidesIntoMap;
import com.google.inject.multibindings.ProvidesIntoOptional;
import com.google.inject.multibindings.ProvidesIntoSet;
import com.google.inject.spi.Element;
import com.google.inject.spi.Elements;
import com.google.inject.spi.Message;
import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import dev.tenon.Key;
import dev.tenon.WiringException;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.BuilderExtension;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the Guice modules of a builder, and gives each container that it builds a new injector. */
public final class GuiceExtension implements BuilderExtension {

  private final List<Module> modules;

  /**
   * Elements serve one injector. The first takes these, so that a module is usually configured
   * once.
   */
  private final AtomicReference<@Nullable List<Element>> unused;

  private GuiceExtension(List<Module> modules, @Nullable List<Element> recorded) {
    this.modules = modules;
    this.unused = new AtomicReference<>(recorded);
  }

  public static Injector createInjector(Stage stage, List<Module> modules) {
    // An injector that stands alone gives Guice's results, and Guice ignores other annotations.
    ContainerBuilder builder = Container.builder().allowAnnotation(Annotation.class);
    TenonInjector injector =
        new TenonInjector(stage, Elements.getElements(stage, modules), builder, Host.NONE);
    Container container;
    try {
      container = builder.build();
    } catch (WiringException wrong) {
      throw new CreationException(wrong.problems().stream().map(Message::new).toList());
    }
    try {
      injector.start(container);
    } catch (CreationException failure) {
      try (container) {
        throw failure;
      }
    }
    return injector;
  }

  public static void install(ContainerBuilder builder, List<Module> given) {
    if (!(builder instanceof BuilderDetails details)) {
      throw new IllegalArgumentException("Guice modules need a builder from Container.builder().");
    }
    List<Module> added = new ArrayList<>(given);
    if (details.extension() instanceof GuiceExtension earlier) {
      // Their bindings would take the place of what was registered since.
      added.removeAll(earlier.modules);
    }
    List<Element> elements = Elements.getElements(added);
    for (Element element : elements) {
      Key<?> key = element instanceof Binding<?> binding ? Keys.toTenon(binding.getKey()) : null;
      if (key != null) {
        Keys.addInstance(builder, key, PLACEHOLDER);
      }
    }
    details.setExtension(
        details.extension() instanceof GuiceExtension earlier
            ? new GuiceExtension(
                Stream.concat(earlier.modules.stream(), added.stream()).toList(), null)
            : new GuiceExtension(added, elements));
  }

  @Override
  public Consumer<Container> prepare(ContainerBuilder builder) {
    for (Class<? extends Annotation> recorded :
        List.of(ProvidesIntoSet.class, ProvidesIntoMap.class, ProvidesIntoOptional.class)) {
      builder.allowAnnotation(recorded, Module.class::isAssignableFrom);
    }
    List<Element> elements = unused.getAndSet(null);
    try {
      return new TenonInjector(
              Stage.DEVELOPMENT,
              elements != null ? elements : Elements.getElements(modules),
              builder,
              new Host(builder))
          ::start;
    } catch (CreationException wrong) {
      WiringException error =
          new WiringException(
              wrong.getErrorMessages().stream().map(GuiceExtension::describe).toList());
      if (wrong.getCause() != null) {
        error.addSuppressed(wrong.getCause());
      }
      throw error;
    }
  }

  private static String describe(Message message) {
    return message.getMessage()
        + (message.getSources().isEmpty() ? "" : "\n  at " + message.getSource());
  }
}
