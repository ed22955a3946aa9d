package dev.tenon.endpoints;

import static java.util.Objects.requireNonNull;

import java.util.List;

/** The 422 that lists a request's invalid values. */
public final class InvalidRequestException extends HttpException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception whose detail is these problems. */
  public InvalidRequestException(List<Problem> problems) {
    super(422, List.copyOf(problems));
  }

  /** Returns the problems. Tenon lists at most 100, and shortens a name to 200 characters. */
  @SuppressWarnings("unchecked")
  public List<Problem> problems() {
    return (List<Problem>) detail();
  }

  /**
   * One invalid value.
   *
   * @param type a code for programs, such as {@code missing} or {@code int_parsing}
   * @param loc where the value is: the part of the request, then names and indexes
   * @param msg a sentence for people, which does not repeat the value
   */
  public record Problem(String type, List<Object> loc, String msg) {
    /** Keeps an unmodifiable copy of the location. */
    public Problem {
      requireNonNull(type, "type");
      requireNonNull(msg, "msg");
      loc = List.copyOf(loc);
    }
  }
}
