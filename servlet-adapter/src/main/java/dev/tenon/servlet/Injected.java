package dev.tenon.servlet;

import dev.tenon.Container;
import dev.tenon.Key;
import dev.tenon.Lifetime;
import dev.tenon.ResolutionException;
import dev.tenon.Resolver;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.GenericFilter;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Servlets and filters that are services, and so get their dependencies by constructor.
 *
 * <p>A singleton is handed to the server as it is. Any other is resolved in each request's scope,
 * so it can take scoped services; its {@code init} is called before each use and its {@code
 * destroy} never, so it releases what it holds as any service does.
 */
public final class Injected {
  private Injected() {}

  /** Returns the servlet to give the server, as {@link #servlet(Container, Key)} does. */
  public static Servlet servlet(Container container, Class<? extends Servlet> type) {
    return servlet(container, Key.of(type));
  }

  /**
   * Returns the servlet to give the server for a registered one.
   *
   * @throws ResolutionException if it is not registered
   */
  public static Servlet servlet(Container container, Key<? extends Servlet> key) {
    Resolver<? extends Servlet> resolver = container.resolver(key);
    return isSingleton(container, key) ? resolver.get() : new PerRequestServlet(resolver);
  }

  /** Returns the filter to give the server, as {@link #filter(Container, Key)} does. */
  public static Filter filter(Container container, Class<? extends Filter> type) {
    return filter(container, Key.of(type));
  }

  /**
   * Returns the filter to give the server for a registered one. Map it after the {@link
   * ScopeFilter}.
   *
   * @throws ResolutionException if it is not registered
   */
  public static Filter filter(Container container, Key<? extends Filter> key) {
    Resolver<? extends Filter> resolver = container.resolver(key);
    return isSingleton(container, key) ? resolver.get() : new PerRequestFilter(resolver);
  }

  private static boolean isSingleton(Container container, Key<?> key) {
    return container.graph().find(key).orElseThrow().lifetime() == Lifetime.SINGLETON;
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class PerRequestServlet extends GenericServlet {
    private final Resolver<? extends Servlet> resolver;

    PerRequestServlet(Resolver<? extends Servlet> resolver) {
      this.resolver = resolver;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response)
        throws ServletException, IOException {
      Servlet servlet = resolver.get(ScopeFilter.scopeOf(request));
      servlet.init(getServletConfig());
      servlet.service(request, response);
    }
  }

  @SuppressWarnings("serial") // Never serialized.
  private static final class PerRequestFilter extends GenericFilter {
    private final Resolver<? extends Filter> resolver;

    PerRequestFilter(Resolver<? extends Filter> resolver) {
      this.resolver = resolver;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws ServletException, IOException {
      Filter filter = resolver.get(ScopeFilter.scopeOf(request));
      filter.init(getFilterConfig());
      filter.doFilter(request, response, chain);
    }
  }
}
