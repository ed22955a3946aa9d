package dev.tenon.jetty.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.helpers.BasicMDCAdapter;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Sends SLF4J to {@code java.util.logging}, unless the application has a provider of its own. SLF4J
 * takes the first that it finds and has no notion of a fallback, so this one passes everything on
 * to the other.
 */
public final class FallbackLogProvider implements SLF4JServiceProvider {
  private static final String VERBOSITY = "slf4j.internal.verbosity";

  private final @Nullable SLF4JServiceProvider other;
  private final Map<String, JulLogger> loggers = new ConcurrentHashMap<>();
  private final IMarkerFactory markers = new BasicMarkerFactory();
  private final MDCAdapter context = new BasicMDCAdapter();

  /** Called by the service loader. */
  public FallbackLogProvider() {
    List<ServiceLoader.Provider<SLF4JServiceProvider>> others = new ArrayList<>();
    for (var found =
            ServiceLoader.load(
                    SLF4JServiceProvider.class, SLF4JServiceProvider.class.getClassLoader())
                .stream()
                .iterator();
        found.hasNext(); ) {
      ServiceLoader.Provider<SLF4JServiceProvider> provider = found.next();
      if (provider.type() != FallbackLogProvider.class) {
        others.add(provider);
      }
    }
    other = others.isEmpty() ? null : others.get(0).get();
    if (others.size() == 1 && System.getProperty(VERBOSITY) == null) {
      // SLF4J would warn of several providers. It reads this once, as its reporter is loaded.
      System.setProperty(VERBOSITY, "ERROR");
      org.slf4j.helpers.Reporter.info("Tenon yields to " + others.get(0).type().getName());
      System.clearProperty(VERBOSITY);
    }
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return other != null
        ? other.getLoggerFactory()
        : name -> loggers.computeIfAbsent(name, JulLogger::new);
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return other != null ? other.getMarkerFactory() : markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return other != null ? other.getMDCAdapter() : context;
  }

  @Override
  public String getRequestedApiVersion() {
    return other != null ? other.getRequestedApiVersion() : "2.0.99";
  }

  @Override
  public void initialize() {
    if (other != null) {
      other.initialize();
    }
  }
}
