package dev.tenon.endpoints.internal.routes;

import dev.tenon.Key;
import dev.tenon.ServiceGraph;
import dev.tenon.endpoints.internal.values.BodyValue;
import dev.tenon.endpoints.internal.values.PasswordGrant;
import dev.tenon.endpoints.internal.values.TextValue;
import dev.tenon.endpoints.internal.values.Values;
import dev.tenon.servlet.BackgroundTasks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The faults of routes that only the graph shows. */
public final class RouteChecks {
  private RouteChecks() {}

  public static List<String> find(List<Endpoint> endpoints, ServiceGraph graph, Values values) {
    List<String> problems = new ArrayList<>();
    Set<Key<?>> missing = new HashSet<>();
    if (graph.find(Key.of(BackgroundTasks.class)).isEmpty()) {
      problems.add(
          "Endpoints needs the servlet adapter's services.\nCall install(new ServletModule()).");
    }
    for (Endpoint endpoint : endpoints) {
      for (Precondition precondition : endpoint.preconditions()) {
        if (graph.find(precondition.key()).isEmpty() && missing.add(precondition.key())) {
          problems.add(
              "Nothing is registered for "
                  + precondition.key()
                  + ", which guards "
                  + endpoint
                  + ".\nRegister it with addScoped, or with a @Provides method.");
        }
      }
      checkValues(endpoint, Reach.of(endpoint, graph, values), problems);
    }
    return problems;
  }

  private static void checkValues(Endpoint endpoint, List<Reach.Use> uses, List<String> problems) {
    Set<String> bodies = new TreeSet<>();
    for (Reach.Use use : uses) {
      if (use.value() instanceof BodyValue body) {
        bodies.add(
            body.mediaType().endsWith("json") ? "@Body " + Key.of(body.declared().type()) : "");
      } else if (use.value() instanceof PasswordGrant
          || (use.value() instanceof TextValue text && text.in().equals("body"))) {
        bodies.add("a form");
      } else if (use.value() instanceof TextValue text
          && text.in().equals("path")
          && (text.isRequired() || text.declared().isCollection())
          && !use.deferred()
          && !endpoint.path().variables().contains(text.name())) {
        problems.add(
            endpoint
                + " has no path variable {"
                + text.name()
                + "}.\n  It is wanted by "
                + use.point()
                + ".\nAdd it to the path, or name one of "
                + endpoint.path().variables()
                + " in @Path.");
      }
    }
    // The raw bytes or text may be read beside any other form of the body, say to check a
    // signature.
    bodies.remove("");
    if (bodies.size() > 1) {
      problems.add(
          endpoint
              + " reads its body as "
              + String.join(" and as ", bodies)
              + ".\nA request has one body: use one type for it.");
    }
  }
}
