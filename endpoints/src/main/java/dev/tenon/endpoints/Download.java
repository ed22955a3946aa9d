package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import dev.tenon.internal.support.ServedFolders;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A result that the client saves as a file. It has an {@code ETag}, and a GET may be conditional or
 * ask for one range of bytes. The content type follows the name's extension. {@link Response} can
 * set another, and its own {@code ETag} or {@code Content-Disposition}.
 */
public final class Download {
  private final @Nullable Path folder;
  private final @Nullable Path file;
  private final byte @Nullable [] content;
  private final String name;

  private Download(
      @Nullable Path folder, @Nullable Path file, byte @Nullable [] content, String name) {
    this.folder = folder;
    this.file = file;
    this.content = content;
    this.name = requireNonNull(name, "name");
  }

  /**
   * Sends a file from {@code folder} or below it. The name, such as {@code 2026/may.csv}, may come
   * from a request. The folder is checked as the path of {@link #of(Path, String)} is.
   *
   * @throws HttpException with 404, if it names no regular file, is absolute, has a backslash or a
   *     part with a leading dot other than {@code .well-known}, or is a symbolic link to a hidden
   *     file or out of the folder
   */
  public static Download in(Path folder, String name) {
    Path file = ServedFolders.find(requireNonNull(folder, "folder"), requireNonNull(name, "name"));
    if (file == null || !Files.isRegularFile(file)) {
      throw new HttpException(404, "Not Found");
    }
    return new Download(folder, file, null, name);
  }

  /** Sends a file under its own name, as {@link #of(Path, String)} does. */
  public static Download of(Path file) {
    return of(file, Objects.toString(file.getFileName(), ""));
  }

  /**
   * Sends a file that the application has chosen, or 404 if it is not a regular file. For a name
   * from a user, call {@link #in}. The answer is also 404 if a request value is the path's absolute
   * start or its hidden name, or has {@code ..}; and 500 for any other {@code ..} that follows a
   * folder's name. Text from elsewhere is not seen. The client sees {@code name}, as with {@link
   * #named}.
   */
  public static Download of(Path file, String name) {
    return new Download(null, requireNonNull(file, "file"), null, name);
  }

  /** Sends a copy of these bytes, under a name that may be a user's text. */
  public static Download of(byte[] content, String name) {
    return new Download(null, null, content.clone(), name);
  }

  /**
   * Returns the same content under another name, which may be a user's text: its folders and
   * control characters are dropped.
   */
  public Download named(String newName) {
    return new Download(folder, file, content, newName);
  }

  /** Returns the folder that was given to {@link #in}, or nothing for any other download. */
  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  /** Returns the name as it was given. */
  public String name() {
    return name;
  }

  /** Returns the file, or nothing if this was created from bytes. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Opens the content, which the caller must close. */
  public InputStream open() throws IOException {
    return file != null
        ? Files.newInputStream(file)
        : new ByteArrayInputStream(requireNonNull(content));
  }
}
