package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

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
  private final @Nullable Path file;
  private final byte @Nullable [] content;
  private final String name;

  private Download(@Nullable Path file, byte @Nullable [] content, String name) {
    this.file = file;
    this.content = content;
    this.name = requireNonNull(name, "name");
  }

  /** Sends a file under its own name, as {@link #of(Path, String)} does. */
  public static Download of(Path file) {
    return of(file, Objects.toString(file.getFileName(), ""));
  }

  /**
   * Sends a file, or 404 if it is not a regular file. Any path is served, so check one that is made
   * from a request. The name may be a user's text: its folders and control characters are dropped.
   */
  public static Download of(Path file, String name) {
    return new Download(requireNonNull(file, "file"), null, name);
  }

  /** Sends a copy of these bytes, under a name that may be a user's text. */
  public static Download of(byte[] content, String name) {
    return new Download(null, content.clone(), name);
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
