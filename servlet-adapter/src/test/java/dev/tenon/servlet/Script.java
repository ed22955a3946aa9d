package dev.tenon.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;

/** One run of a sequence of Servlet API calls, which notes what the application sees after each. */
final class Script {
  enum Call {
    STATUS,
    HEADER,
    TYPE,
    CHARSET,
    LOCALE,
    COOKIE,
    LENGTH,
    LENGTH_HEADER,
    BYTES,
    PRINT,
    TEXT,
    FORMAT,
    FLUSH,
    FLUSH_BUFFER,
    CLOSE,
    RESET,
    RESET_BUFFER,
    REDIRECT,
    REDIRECT_61,
    ERROR,
    ERROR_UNLESS_COMMITTED,
    TRAILERS,
    THROW,
    INCLUDE,
    FORWARD,
    ASYNC_INLINE,
    ASYNC_TASK,
    ASYNC_DISPATCH
  }

  /** {@code inner} is what an include, a forward or an async cycle goes on to do. */
  record Step(Call call, Object value, List<Step> inner) {
    Step(Call call, Object value) {
      this(call, value, List.of());
    }

    @Override
    public String toString() {
      return call + "(" + value + ")" + (inner.isEmpty() ? "" : inner);
    }
  }

  /** What a run did that the manual lists as a cause of differences. */
  enum Oddity {
    THREW_AFTER_COMMIT,
    WRONG_LENGTH,
    LAX_COMMIT,
    LATE_FORWARD,
    ERROR_304_IN_ASYNC_DISPATCH
  }

  /** When the steps of an async task begin. */
  enum TaskStart {
    AT_ONCE,
    AFTER_THE_DISPATCH
  }

  /** The exception of {@link Call#THROW}, which no step catches. */
  @SuppressWarnings("serial")
  private static final class Thrown extends RuntimeException {
    Thrown() {
      super("thrown", null, false, false);
    }
  }

  private static final Set<Call> ENDINGS =
      Set.of(
          Call.REDIRECT, Call.REDIRECT_61, Call.ERROR, Call.ERROR_UNLESS_COMMITTED, Call.FORWARD);

  private static final Set<Call> SENDINGS = Set.of(Call.FLUSH, Call.FLUSH_BUFFER, Call.CLOSE);

  final List<String> seen = new CopyOnWriteArrayList<>();
  final Set<Oddity> oddities = ConcurrentHashMap.newKeySet();
  final CountDownLatch ended = new CountDownLatch(1);
  private final TaskStart taskStart;
  private volatile List<Step> next;
  private volatile AsyncContext firstContext;
  private volatile boolean usesWriter;
  private volatile boolean head;
  private volatile boolean jetty;
  private boolean handedOver;
  private boolean erred;
  private boolean everDeclared;
  private int shortest = Integer.MAX_VALUE;
  private long written;
  private long lastDeclared = -1;
  private int depth;
  private int includes;

  Script(List<Step> steps, TaskStart taskStart) {
    this.taskStart = taskStart;
    next = steps;
  }

  /** Runs the steps that are due in this dispatch. */
  void serve(HttpServletRequest request, HttpServletResponse response) throws Exception {
    seen.add(request.getDispatcherType() + " " + request.getRequestURI());
    head = request.getMethod().equals("HEAD");
    jetty = request.getServletContext().getServerInfo().startsWith("jetty");
    List<Step> steps = next;
    if (depth > 0) {
      run(steps, request, response);
      return;
    }
    boolean handsOver = false;
    try {
      handsOver = run(steps, request, response);
    } finally {
      if (!handsOver) {
        end(response);
      }
    }
  }

  private void end(HttpServletResponse response) {
    checkLength(response);
    ended.countDown();
  }

  private void checkLength(HttpServletResponse response) {
    long declared = declared(response);
    boolean mayOmit = head ? response.getStatus() != 204 : response.getStatus() == 304;
    if (declared >= 0
        && (declared != written || response.getStatus() == 204)
        && !(mayOmit && written == 0)) {
      oddities.add(Oddity.WRONG_LENGTH);
    }
  }

  /** Notes the calls that the API rules out once a response is committed, yet a server may heed. */
  private void checkLate(Call call, HttpServletResponse response) {
    if (call == Call.CLOSE
        || call == Call.FORWARD
        || call == Call.REDIRECT
        || call == Call.REDIRECT_61) {
      checkLength(response);
    }
    if (!response.isCommitted()) {
      return;
    }
    if (call == Call.FORWARD) {
      oddities.add(Oddity.LATE_FORWARD);
    }

    if (call == Call.TRAILERS
        || call == Call.CHARSET
        || call == Call.REDIRECT_61
        || ((call == Call.TEXT || call == Call.FORMAT) && !usesWriter && lacksCharset(response))
        || (erred && (written > 0 || response.getStatus() == 304) && SENDINGS.contains(call))
        || (erred && call.compareTo(Call.LENGTH_HEADER) <= 0)) {
      oddities.add(Oddity.LAX_COMMIT);
    }
  }

  private static boolean lacksCharset(HttpServletResponse response) {
    return "text/plain".equals(response.getContentType());
  }

  /** A compressing server removes the header as it commits. */
  private long declared(HttpServletResponse response) {
    String length = response.getHeader("Content-Length");
    if (length != null || !response.isCommitted()) {
      lastDeclared = length == null ? -1 : Long.parseLong(length);
    }
    return lastDeclared;
  }

  /** A bare Jetty never answers after either of these calls, and waiting for it is slow. */
  private boolean hangsJetty(Step step) {
    if (step.call == Call.LENGTH || step.call == Call.LENGTH_HEADER) {
      everDeclared = true;
      shortest = Math.min(shortest, (int) step.value > 0 ? (int) step.value : shortest);
    }
    return everDeclared
        && (step.call == Call.FLUSH ? erred : step.value.equals(103) && written > shortest);
  }

  /** Returns whether a task or another dispatch goes on. */
  private boolean run(List<Step> steps, HttpServletRequest request, HttpServletResponse response)
      throws Exception {
    for (Step step : steps) {
      if (hangsJetty(step)) {
        continue;
      }
      checkLate(step.call, response);
      if (step.call.compareTo(Call.ASYNC_INLINE) >= 0) {
        // The API forbids it by then, and servers that allow it go on to mix requests up.
        return !handedOver && goAsync(step, request);
      }
      String result = "";
      boolean wasCommitted = response.isCommitted();
      try {
        make(step, request, response);
      } catch (IllegalStateException | IOException refused) {
        // Servers differ on whether a write to a closed response throws; the filter's never does.
        boolean writes =
            step.call.compareTo(Call.BYTES) >= 0 && step.call.compareTo(Call.CLOSE) <= 0;
        result = writes && wasCommitted ? "" : " refused";
      }
      if (step.call == Call.FORWARD) {
        checkLength(response);
      }
      if (!wasCommitted && response.isCommitted()) {
        erred |= step.call == Call.ERROR || step.call == Call.ERROR_UNLESS_COMMITTED;
      }
      handedOver |= ENDINGS.contains(step.call) && !step.value.equals(103);
      long declared = declared(response);
      if (declared >= 0 && written > declared) {
        oddities.add(Oddity.WRONG_LENGTH);
      } else if ((declared > 0 || step.call == Call.TEXT)
          && written == declared
          && !response.isCommitted()) {
        oddities.add(Oddity.LAX_COMMIT);
      }
      seen.add(
          step.call
              + result
              + (response.isCommitted() ? " committed " : " open ")
              + response.getStatus());
    }
    return false;
  }

  private void make(Step step, HttpServletRequest request, HttpServletResponse response)
      throws Exception {
    String text = step.value.toString();
    int number = step.value instanceof Integer given ? given : 0;
    switch (step.call) {
      case STATUS -> response.setStatus(number);
      case HEADER -> {
        switch (text) {
          case "add" -> response.addHeader("X-A", "added");
          case "int" -> response.setIntHeader("X-A", 7);
          case "date" -> response.setDateHeader("X-Date", 1_000_000);
          case "close" -> response.setHeader("Connection", "close");
          default -> response.setHeader("X-A", text);
        }
      }
      case TYPE -> response.setContentType(text);
      case CHARSET -> response.setCharacterEncoding(text);
      case LOCALE -> response.setLocale(Locale.forLanguageTag(text));
      case COOKIE -> response.addCookie(new Cookie("c", text));
      case LENGTH -> response.setContentLength(number);
      case LENGTH_HEADER -> response.setHeader("content-length", text);
      case BYTES -> {
        var out = response.getOutputStream();
        usesWriter = false;
        written += number;
        if (number == 1) {
          out.write('1');
        } else {
          out.write(filler(number).getBytes(ISO_8859_1));
        }
      }
      case PRINT -> {
        var out = response.getOutputStream();
        usesWriter = false;
        // Jetty prints in the response's charset, and Tomcat in ISO-8859-1.
        written += jetty ? text.getBytes(response.getCharacterEncoding()).length : text.length();
        out.print(text);
      }
      case TEXT, FORMAT -> {
        var out = response.getWriter();
        usesWriter = true;
        String part = step.value instanceof Integer ? filler(number) : text;
        written += part.getBytes(response.getCharacterEncoding()).length;
        if (step.call == Call.FORMAT) {
          out.printf("%.1f", (double) step.value);
        } else {
          out.write(part);
        }
      }
      case FLUSH -> (usesWriter ? response.getWriter() : response.getOutputStream()).flush();
      case CLOSE -> (usesWriter ? response.getWriter() : response.getOutputStream()).close();
      case FLUSH_BUFFER -> response.flushBuffer();
      case RESET -> {
        response.reset();
        written = includes == 0 ? 0 : written;
      }
      case RESET_BUFFER -> {
        response.resetBuffer();
        bufferReset();
      }
      case REDIRECT -> response.sendRedirect(text);
      case REDIRECT_61 -> redirect61(response, text.equals("clear"));
      case ERROR -> {
        response.sendError(number);
        if (number == 304
            && request.getDispatcherType() != DispatcherType.REQUEST
            && firstContext != null) {
          oddities.add(Oddity.ERROR_304_IN_ASYNC_DISPATCH);
        }
      }
      case ERROR_UNLESS_COMMITTED -> {
        if (!response.isCommitted()) {
          response.sendError(number, "message");
        }
      }
      case TRAILERS -> response.setTrailerFields(() -> Map.of("x-sum", text));
      case THROW -> {
        if (response.isCommitted()) {
          oddities.add(Oddity.THREW_AFTER_COMMIT);
        }
        throw new Thrown();
      }
      case INCLUDE, FORWARD -> dispatch(step, request, response);
      default -> throw new AssertionError(step);
    }
  }

  /** Jetty keeps the buffer in an include. */
  private void bufferReset() {
    written = jetty && includes > 0 ? written : 0;
  }

  private static String filler(int count) {
    return "0123456789".repeat(count / 10 + 1).substring(0, count);
  }

  private static void redirect61(HttpServletResponse response, boolean clear) throws Exception {
    try {
      HttpServletResponse.class
          .getMethod("sendRedirect", String.class, int.class, boolean.class)
          .invoke(response, "other", 303, clear);
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  private void dispatch(Step step, HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    next = step.inner;
    int include = step.call == Call.INCLUDE ? 1 : 0;
    depth++;
    includes += include;
    try {
      var dispatcher = request.getRequestDispatcher(step.value.toString());
      if (step.call == Call.INCLUDE) {
        dispatcher.include(request, response);
      } else {
        if (!response.isCommitted()) {
          bufferReset();
        }
        dispatcher.forward(request, response);
      }
    } finally {
      depth--;
      includes -= include;
    }
  }

  private boolean goAsync(Step step, HttpServletRequest request) throws Exception {
    AsyncContext started = request.startAsync();
    if (firstContext == null) {
      firstContext = started;
    }
    AsyncContext context = step.value.equals("kept") ? firstContext : started;
    seen.add("original " + context.hasOriginalRequestAndResponse());
    var response = (HttpServletResponse) context.getResponse();
    var dispatchEnd = DispatchEndValve.endOf(request);
    next = step.inner;
    switch (step.call) {
      case ASYNC_INLINE -> {
        run(step.inner, request, response);
        context.complete();
      }
      case ASYNC_TASK ->
          context.start(
              () -> {
                try {
                  if (taskStart == TaskStart.AFTER_THE_DISPATCH) {
                    dispatchEnd.get(20, SECONDS);
                  }
                  run(step.inner, request, response);
                } catch (Exception e) {
                  seen.add(e.toString());
                } finally {
                  end(response);
                  context.complete();
                }
              });
      default -> {
        if (step.value.equals("path")) {
          context.dispatch("/run/dispatched");
        } else {
          context.dispatch();
        }
      }
    }
    return step.call != Call.ASYNC_INLINE;
  }
}
