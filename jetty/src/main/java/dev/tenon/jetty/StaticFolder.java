package dev.tenon.jetty;

import dev.tenon.internal.support.ServedFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.content.HttpContent;
import org.eclipse.jetty.server.AllowedResourceAliasChecker;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.ResourceService;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ResourceHandler;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/**
 * Configures Jetty's file handler for one folder.
 *
 * @param singlePage whether its index also answers the paths that are no file and no route
 */
record StaticFolder(String path, Path folder, boolean singlePage) {
  static final String INDEX = "index.html";

  static StaticFolder of(String path, Path folder) {
    if (!PathSegments.isPlain(path)) {
      throw new IllegalArgumentException(
          "The path of static files is written like /assets, with no wildcard: " + path);
    }
    if (!Files.isDirectory(folder)) {
      throw new IllegalArgumentException("There is no folder " + folder.toAbsolutePath() + ".");
    }
    try {
      return new StaticFolder(
          path.replaceFirst("(?<=.)/$", ""), folder.toRealPath(), /* singlePage= */ false);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read the folder " + folder + ".", e);
    }
  }

  StaticFolder withPrefix(String prefix) {
    return prefix.isEmpty()
        ? this
        : new StaticFolder(path.equals("/") ? prefix : prefix + path, folder, singlePage);
  }

  StaticFolder asSinglePage() {
    if (!hasIndex(folder)) {
      throw new IllegalArgumentException("There is no " + INDEX + " in " + folder + ".");
    }
    return new StaticFolder(path, folder, /* singlePage= */ true);
  }

  /** Returns the segments that follow this folder's path, or null if they do not begin with it. */
  @Nullable List<String> below(List<String> segments) {
    List<String> own = PathSegments.of(path);
    return segments.size() >= own.size() && segments.subList(0, own.size()).equals(own)
        ? segments.subList(own.size(), segments.size())
        : null;
  }

  /** Returns the file or folder at a request's path, or null if there is none to serve. */
  @Nullable Path find(List<String> segments) {
    List<String> names = below(segments);
    return names == null ? null : ServedFolders.find(folder, String.join("/", names));
  }

  boolean hasIndex(Path directory) {
    try {
      Path index = directory.resolve(INDEX).toRealPath();
      return Files.isRegularFile(index) && ServedFolders.mayServe(folder, index);
    } catch (IOException none) {
      return false;
    }
  }

  Handler handler() {
    ResourceHandler files =
        new ResourceHandler() {
          // Jetty's own look for an index skips the check of links.
          @Override
          protected ResourceService.WelcomeFactory setupWelcomeFactory() {
            return (content, request) ->
                hasIndex(content.getResource().getPath())
                    ? URIUtil.addPaths(Request.getPathInContext(request), INDEX)
                    : null;
          }

          @Override
          protected ResourceService newResourceService() {
            return new CharsetService();
          }
        };
    files.setDirAllowed(false);
    files.setAcceptRanges(true);
    files.setEtags(true);
    ContextHandler context = new ContextHandler(files, path);
    context.setBaseResourceAsPath(folder);
    context.getMimeTypes().addMimeMapping("webmanifest", "application/manifest+json");
    context.getMimeTypes().addMimeMapping("map", "application/json");
    context.getMimeTypes().addMimeMapping("md", "text/markdown");
    // Else /assets would be redirected, also where a route has that path.
    context.setAllowNullPathInContext(true);
    // Jetty's default follows a symbolic link wherever it leads.
    context.setAliasChecks(List.of(new AllowedResourceAliasChecker(context)));
    return context;
  }

  /** Declares text as UTF-8. Jetty names no charset, which leaves a browser to guess. */
  private static final class CharsetService extends ResourceService {
    @Override
    protected void putHeaders(Response response, HttpContent content, long length) {
      super.putHeaders(response, content, length);
      String type = response.getHeaders().get(HttpHeader.CONTENT_TYPE);
      if (type != null
          && (type.startsWith("text/") || type.equals("application/javascript"))
          && !type.contains("charset")) {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type + ";charset=utf-8");
      }
    }
  }
}
