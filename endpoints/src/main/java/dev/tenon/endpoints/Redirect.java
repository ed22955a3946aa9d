package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

/**
 * A result that sends the client elsewhere. It is a success, so the scope commits. The status is
 * 303, unless {@link Status} or {@link Response#status} gives another from 300 to 399.
 *
 * @param location an absolute or relative URL. Spaces and characters beyond ASCII are
 *     percent-encoded as UTF-8; a control character gets 400. Where it leads is not checked.
 */
public record Redirect(String location) {
  /** Creates a redirect. */
  public Redirect {
    requireNonNull(location, "location");
  }
}
