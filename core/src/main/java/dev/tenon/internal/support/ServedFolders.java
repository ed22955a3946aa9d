package dev.tenon.internal.support;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decides which files of a folder a client may name, for downloads and for static files. */
public final class ServedFolders {
  private ServedFolders() {}

  /**
   * Returns the real path of the file or folder that a name such as {@code a/b.txt} leads to; or
   * null if there is none, it is hidden, or it lies outside {@code folder}.
   */
  public static @Nullable Path find(Path folder, String name) {
    // On Windows a backslash would divide a name.
    if (name.startsWith("/") || name.contains("\\") || isHidden(name)) {
      return null;
    }
    try {
      Path root = folder.toRealPath();
      Path file = root.resolve(name).toRealPath();
      return mayServe(root, file) ? file : null;
    } catch (IOException | InvalidPathException noSuchFile) {
      return null;
    }
  }

  /** Whether a file lies inside a folder and is not hidden there. Both are real paths. */
  public static boolean mayServe(Path root, Path file) {
    if (!file.startsWith(root)) {
      return false;
    }
    for (int i = root.getNameCount(); i < file.getNameCount(); i++) {
      String part = file.getName(i).toString();
      // Kubernetes mounts each file of a volume as a link into a folder such as ..data.
      if (isHidden(part) && !part.startsWith("..")) {
        return false;
      }
    }
    return true;
  }

  /** Whether a part of this name begins with a dot, and is not {@code .well-known}. */
  public static boolean isHidden(String name) {
    return Arrays.stream(name.split("/", -1))
        .anyMatch(part -> part.startsWith(".") && !part.equals(".well-known"));
  }
}
