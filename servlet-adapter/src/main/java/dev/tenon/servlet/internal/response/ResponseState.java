package dev.tenon.servlet.internal.response;

/** The response as the application sees it. Each method but the questions is one event. */
enum ResponseState {
  /** Nothing has left, and the status and headers can change. */
  OPEN,
  /** The headers have left, and the body follows as it is written. */
  STREAMING,
  /** A body that is never sent has outgrown the buffer. The rest of it is only counted. */
  COUNTING,
  /** The application has ended the response, and that end waits for the commit. */
  ENDED,
  /** The server has an error to send, perhaps through an error page. */
  ERROR,
  /** Nothing is left to protect, and every call passes. */
  RELEASED,
  /** The request failed after the headers had left, so the response must stay incomplete. */
  ABORTED;

  /** Whether writes are measured, so that none completes the response. */
  boolean isCounting() {
    return this == OPEN || this == STREAMING;
  }

  /** Whether the application sees a committed response that the server knows nothing of. */
  boolean isHeld() {
    return this == COUNTING || this == ENDED;
  }

  /** Whether calls go to the server as they are. */
  boolean isPassThrough() {
    return this == ERROR || this == RELEASED;
  }

  ResponseState headersLeft() {
    return this == OPEN ? STREAMING : this;
  }

  ResponseState overflowed() {
    return isCounting() ? COUNTING : this;
  }

  ResponseState ended() {
    return isCounting() || isHeld() ? ENDED : this;
  }

  ResponseState errorSent() {
    return this == ABORTED ? ABORTED : ERROR;
  }

  ResponseState errorPageBegan() {
    return this == ERROR ? RELEASED : this;
  }

  ResponseState released() {
    return this == ABORTED || this == ERROR ? this : RELEASED;
  }

  /** An exception is on its way to the server. */
  ResponseState abandoned(boolean committed) {
    if (this == ERROR) {
      return ERROR;
    }
    return committed ? ABORTED : RELEASED;
  }

  /** A time-out or an error takes back the held end, and listeners may answer anew. */
  ResponseState interrupted(boolean committed) {
    if (!isHeld()) {
      return this;
    }
    return committed ? ABORTED : OPEN;
  }
}
