package dev.tenon.servlet.internal.request;

import dev.tenon.ResolutionException;
import dev.tenon.Teardown;
import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Connects a container with its filter, as a singleton that both can reach. */
public final class DeploymentContext {
  final FilterSettings settings;
  final Teardown shutdown;
  volatile @Nullable ServletContext context;

  public DeploymentContext(FilterSettings settings, Teardown shutdown) {
    this.settings = settings;
    this.shutdown = shutdown;
  }

  public ServletContext context() {
    ServletContext known = context;
    if (known == null) {
      throw new ResolutionException(
          "The ServletContext is unknown until the ScopeFilter is initialized. Resolve this service later, inject Provider<ServletContext>, or extend ContainerListener.");
    }
    return known;
  }
}
