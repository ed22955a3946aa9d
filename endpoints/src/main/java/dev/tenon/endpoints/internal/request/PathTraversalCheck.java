package dev.tenon.endpoints.internal.request;

import dev.tenon.endpoints.HttpException;
import dev.tenon.internal.support.ServedFolders;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a file that a request's text has led out of its folder. After {@code
 * folder.resolve("/etc/passwd")} the path no longer shows a folder, and looks like any fixed file.
 * Only the text that the client sent tells the two apart.
 */
public final class PathTraversalCheck {
  private PathTraversalCheck() {}

  /**
   * Returns normally if this file, or the files of this folder, may be sent.
   *
   * @throws HttpException with 404, if one of the texts is its absolute start or its hidden name,
   *     or has {@code ..}
   * @throws IllegalArgumentException if it climbs for another reason, such as a stored name
   */
  public static void check(Path file, List<String> texts) {
    List<Path> sent =
        texts.stream().map(text -> parse(file, text.strip())).filter(Objects::nonNull).toList();
    Path target = file.normalize();
    boolean hasRoot = sent.stream().anyMatch(name -> name.normalize().equals(file.getRoot()));
    for (Path name : sent) {
      // A slash alone begins every absolute path, so it counts only with a text that continues it.
      Path start = hasRoot ? Objects.requireNonNull(file.getRoot()).resolve(name) : name;
      if (lastClimb(name) >= 0
          || isAbsoluteStart(start.normalize(), target)
          || (ServedFolders.isHidden(name.toString()) && target.endsWith(name))) {
        throw new HttpException(404, "Not Found");
      }
    }
    // A relative folder may begin with "..", but has no reason to enter a folder and leave it.
    if (lastClimb(file) >= leadingClimbs(file)) {
      throw new IllegalArgumentException(
          "A download cannot have a path with .. after a folder's name. Use Download.in(folder, name), or normalize() a fixed path.");
    }
  }

  private static @Nullable Path parse(Path file, String text) {
    try {
      return file.getFileSystem().getPath(text);
    } catch (InvalidPathException noName) {
      return null;
    }
  }

  // The handler may have appended further names, or an extension.
  private static boolean isAbsoluteStart(Path name, Path target) {
    return name.getRoot() != null
        && name.getNameCount() > 0
        && (target.startsWith(name) || target.toString().startsWith(name + "."));
  }

  private static int lastClimb(Path path) {
    int at = path.getNameCount() - 1;
    while (at >= 0 && !path.getName(at).toString().equals("..")) {
      at--;
    }
    return at;
  }

  private static int leadingClimbs(Path path) {
    int count = 0;
    while (count < path.getNameCount() && path.getName(count).toString().equals("..")) {
      count++;
    }
    return count;
  }
}
