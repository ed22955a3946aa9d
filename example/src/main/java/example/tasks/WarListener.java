package example.tasks;

import example.tasks.common.Settings;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * The entry point of the WAR. A context parameter wins over the environment variable of the same
 * name.
 */
@WebListener
public final class WarListener implements ServletContextListener {
  private @Nullable TaskApp app;

  @Override
  public void contextInitialized(ServletContextEvent event) {
    ServletContext context = event.getServletContext();
    app =
        new TaskApp(
            new Settings(
                name ->
                    context.getInitParameter(name) != null
                        ? context.getInitParameter(name)
                        : System.getenv(name)));
    app.contextInitialized(event);
  }

  @Override
  public void contextDestroyed(ServletContextEvent event) {
    try {
      if (app != null) {
        app.contextDestroyed(event);
      }
    } finally {
      // Drivers register with the JVM, which would keep this WAR's classes for good. Listing them
      // can load more, hence twice.
      for (int pass = 0; pass < 2; pass++) {
        DriverManager.drivers()
            .filter(driver -> driver.getClass().getClassLoader() == getClass().getClassLoader())
            .forEach(driver -> deregister(driver, event.getServletContext()));
      }
    }
  }

  private static void deregister(Driver driver, ServletContext context) {
    try {
      DriverManager.deregisterDriver(driver);
    } catch (SQLException e) {
      context.log("Could not deregister " + driver, e);
    }
  }
}
