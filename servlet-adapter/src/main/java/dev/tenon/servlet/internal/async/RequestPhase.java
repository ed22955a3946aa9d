package dev.tenon.servlet.internal.async;

/** Where a request is in its life. Each method but the questions is one event. */
enum RequestPhase {
  /** A dispatch runs, and its return ends the request. */
  RUNNING,
  /** A dispatch runs, and has called {@code startAsync}. */
  STARTING,
  /** As {@code STARTING}, and {@code complete} takes effect when the dispatch returns. */
  MUST_COMPLETE,
  /** As {@code STARTING}, and another dispatch follows. */
  MUST_DISPATCH,
  /** No dispatch runs, and the application has yet to complete or dispatch. */
  WAITING,
  /** {@code complete} takes effect when a task or a callback ends, since that may yet throw. */
  COMPLETING,
  /** An async dispatch is on its way. */
  DISPATCHED,
  /** The outcome is decided, and the server will say when the request is over. */
  ENDING,
  /** The server refused to end the request, and may say no more. */
  STRANDED,
  /** The scope is closed. */
  CLOSED;

  boolean isInDispatch() {
    return this == RUNNING || this == STARTING || this == MUST_COMPLETE || this == MUST_DISPATCH;
  }

  /** Whether {@code complete} and {@code dispatch} are still to be chosen between. */
  boolean isOpen() {
    return this == STARTING || this == WAITING;
  }

  /** Whether a task that fails can still end the request. */
  boolean acceptsTaskFailure() {
    return isOpen() || this == MUST_COMPLETE || this == COMPLETING;
  }

  boolean isSettled() {
    return this == ENDING || this == STRANDED || this == CLOSED;
  }

  RequestPhase dispatchBegan() {
    return to(RUNNING);
  }

  RequestPhase asyncStarted() {
    return to(isInDispatch() ? STARTING : WAITING);
  }

  RequestPhase completeCalled() {
    return switch (this) {
      case STARTING -> MUST_COMPLETE;
      case WAITING -> COMPLETING;
      case RUNNING, MUST_DISPATCH, DISPATCHED ->
          throw new IllegalStateException("complete() was called after dispatch().");
      default -> this;
    };
  }

  RequestPhase dispatchCalled() {
    return to(isInDispatch() ? MUST_DISPATCH : DISPATCHED);
  }

  RequestPhase dispatchReturned() {
    return switch (this) {
      case RUNNING -> ENDING;
      case STARTING -> WAITING;
      case MUST_COMPLETE -> COMPLETING;
      case MUST_DISPATCH -> DISPATCHED;
      default -> this;
    };
  }

  /** An async listener may yet answer, and a {@code complete} that was waiting is forgotten. */
  RequestPhase dispatchThrew() {
    return to(this == MUST_DISPATCH ? DISPATCHED : WAITING);
  }

  RequestPhase settled() {
    return to(ENDING);
  }

  RequestPhase refused() {
    return to(STRANDED);
  }

  private RequestPhase to(RequestPhase next) {
    return this == CLOSED ? CLOSED : next;
  }
}
