package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import java.util.regex.Pattern;

/**
 * A result that sends the client elsewhere. It is a success, so the scope commits. The status is
 * 303, unless {@link Status} or {@link Response#status} gives another from 300 to 399.
 *
 * @param location an absolute or relative URL. Spaces and characters beyond ASCII are
 *     percent-encoded as UTF-8; a control character gets 400. An absolute URL may lead to any site.
 */
public record Redirect(String location) {
  /** Browsers skip leading blanks, drop tabs and line ends, and read a backslash as a slash. */
  private static final Pattern OTHER_HOST =
      Pattern.compile("[\\x00-\\x20]*+[/\\\\][\\t\\r\\n]*+[/\\\\]");

  /**
   * Creates a redirect.
   *
   * @throws HttpException with 400, if the location begins with {@code //} or with what a browser
   *     reads as that. It looks like a path on this site, and leads to another.
   */
  public Redirect {
    if (OTHER_HOST.matcher(requireNonNull(location, "location")).lookingAt()) {
      throw new HttpException(
          400, "A redirect cannot begin with //. Give a path, or a URL with its scheme.");
    }
  }
}
