package dev.tenon.servlet;

import dev.tenon.Container;
import dev.tenon.ContainerBuilder;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs a container for the life of a web application: builds it, installs a {@link ScopeFilter}
 * ahead of the other filters, and closes it at undeploy. Mark the subclass {@code @WebListener}, or
 * name it in {@code web.xml}.
 */
public abstract class ContainerListener implements ServletContextListener {
  private @Nullable Container container;

  /** For subclasses. */
  protected ContainerListener() {}

  /**
   * Adds the application's registrations. A default {@link ServletModule} is installed already;
   * install another to change its settings.
   */
  protected abstract void configure(ContainerBuilder builder);

  /** Adds the servlets and filters that need the container, if any. See {@link Injected}. */
  protected void register(ServletContext context, Container built) {}

  /** Builds the container and installs the filter. A wiring error stops the deployment. */
  @Override
  public final void contextInitialized(ServletContextEvent event) {
    ServletContext context = event.getServletContext();
    ContainerBuilder builder =
        Container.builder()
            .install(new ServletModule())
            .overrideInstance(ServletContext.class, context);
    configure(builder);
    Container built = builder.build();
    try {
      ScopeFilter filter = new ScopeFilter(built);
      filter.attach(context);
      FilterRegistration.Dynamic registration =
          context.addFilter(ScopeFilter.class.getName(), filter);
      if (registration == null) {
        throw new IllegalStateException(
            "This application has a ScopeFilter already. Keep one ContainerListener.");
      }
      registration.setAsyncSupported(true);
      registration.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
      register(context, built);
    } catch (RuntimeException | Error failure) {
      try (built) {
        throw failure;
      }
    }
    container = built;
  }

  /** Waits for the background tasks, then closes the container. */
  @Override
  public final void contextDestroyed(ServletContextEvent event) {
    try (Container closing = container) {
      container = null;
    }
  }
}
