package dev.tenon.jetty;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.RouteIndex;
import dev.tenon.internal.support.ServedFolders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.pathmap.PathSpecGroup;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between static files and the application. A file comes first, then a route, then a single
 * page's index.
 */
final class StaticFilesHandler extends Handler.Sequence {
  private final Map<StaticFolder, Handler> files = new LinkedHashMap<>();
  private final ServletContextHandler context;
  private final Handler application;

  StaticFilesHandler(
      List<StaticFolder> folders, ServletContextHandler context, Handler application) {
    this.context = context;
    this.application = application;
    folders.forEach(folder -> files.put(folder, folder.handler()));
    files.values().forEach(this::addHandler);
    addHandler(application);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    boolean reads =
        HttpMethod.GET.is(request.getMethod()) || HttpMethod.HEAD.is(request.getMethod());
    String path = request.getHttpURI().getCanonicalPath();
    if (path == null || !(reads || HttpMethod.OPTIONS.is(request.getMethod()))) {
      return application.handle(request, response, callback);
    }
    List<String> segments = PathSegments.of(path);
    boolean isBareFolder = false;
    // Jetty drops a semicolon and what follows, and would answer /a;b.txt with the file a.
    boolean isCut =
        request.getHttpURI().getPath().replaceFirst(";jsessionid=[^/;]*", "").contains(";");
    for (Map.Entry<StaticFolder, Handler> mount : files.entrySet()) {
      Path found = isCut ? null : mount.getKey().find(segments);
      if (found == null) {
        continue;
      }
      if (Files.isDirectory(found) && !mount.getKey().hasIndex(found)) {
        isBareFolder = true;
      } else if (!reads) {
        response.setStatus(HttpStatus.NO_CONTENT_204);
        response.getHeaders().put(HttpHeader.ALLOW, "GET, HEAD, OPTIONS");
        callback.succeeded();
        return true;
      } else if (mount.getValue().handle(request, response, callback)) {
        return true;
      }
    }
    StaticFolder page = reads ? singlePageAt(path, segments) : null;
    if (page != null) {
      response.getHeaders().add(HttpHeader.VARY, "Accept");
      if (request.getHeaders().getQualityCSV(HttpHeader.ACCEPT).contains("text/html")) {
        response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-cache");
        HttpURI index =
            HttpURI.build(request.getHttpURI())
                .path(URIUtil.addPaths(page.path(), StaticFolder.INDEX));
        if (requireNonNull(files.get(page))
            .handle(Request.serveAs(request, index), response, callback)) {
          return true;
        }
      }
    }
    if (reads && isBareFolder && !isClaimed(path, routes -> routes.matches(inContext(segments)))) {
      Response.writeError(request, response, callback, HttpStatus.FORBIDDEN_403);
      return true;
    }
    return application.handle(request, response, callback);
  }

  /**
   * Returns the innermost single-page application above the path; null if there is none, or the
   * path is hidden or may be an API's.
   */
  private @Nullable StaticFolder singlePageAt(String path, List<String> segments) {
    StaticFolder page =
        files.keySet().stream()
            .filter(folder -> folder.singlePage() && folder.below(segments) != null)
            .max(Comparator.comparingInt(folder -> folder.path().length()))
            .orElse(null);
    if (page == null
        || requireNonNull(page.below(segments)).stream().anyMatch(ServedFolders::isHidden)) {
      return null;
    }
    List<String> first =
        segments.subList(0, Math.min(PathSegments.of(page.path()).size() + 1, segments.size()));
    return isClaimed(
            path,
            routes -> routes.matches(inContext(segments)) || routes.hasRouteBelow(inContext(first)))
        ? null
        : page;
  }

  private List<String> inContext(List<String> segments) {
    return segments.subList(PathSegments.of(context.getContextPath()).size(), segments.size());
  }

  /**
   * Whether the path is mapped to a servlet of the application's, or to endpoints that pass the
   * test.
   */
  private boolean isClaimed(String path, Predicate<RouteIndex> test) {
    String below = context.getContext().getPathInContext(path);
    var matched =
        below == null
            ? null
            : context
                .getServletHandler()
                .getMatchedServlet(below.isEmpty() ? "/" : URIUtil.decodePath(below));
    if (matched == null) {
      return false;
    }
    ServletHolder servlet = matched.getResource().getServletHolder();
    Object index =
        context.getServletContext().getAttribute(RouteIndex.ATTRIBUTE_PREFIX + servlet.getName());
    if (index instanceof RouteIndex routes
        && matched.getPathSpec().getGroup() == PathSpecGroup.DEFAULT) {
      return test.test(routes);
    }
    return servlet.getHeldClass() != ServletHandler.Default404Servlet.class;
  }
}
