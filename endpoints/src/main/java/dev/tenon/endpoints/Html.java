package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

/**
 * A result that is sent as {@code text/html}.
 *
 * @param markup the page, sent as it is; build it with {@link #format} if it holds a user's text
 */
public record Html(String markup) {
  /** Wraps markup that is trusted. */
  public Html {
    requireNonNull(markup, "markup");
  }

  /**
   * Fills each {@code {}} of a trusted template with a value's text, escaped for an element's
   * content or a quoted attribute. A value that is {@code Html} goes in as it is. The escaping does
   * not make a value safe as a script, a style or a URL.
   *
   * @throws IllegalArgumentException unless there is one value for each {@code {}}
   */
  public static Html format(String template, Object... values) {
    String[] pieces = template.split("\\{}", -1);
    if (pieces.length != values.length + 1) {
      throw new IllegalArgumentException(
          "The template has " + (pieces.length - 1) + " places for " + values.length + " values.");
    }
    StringBuilder page = new StringBuilder(pieces[0]);
    for (int i = 0; i < values.length; i++) {
      page.append(values[i] instanceof Html html ? html.markup : escape(String.valueOf(values[i])))
          .append(pieces[i + 1]);
    }
    return new Html(page.toString());
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
