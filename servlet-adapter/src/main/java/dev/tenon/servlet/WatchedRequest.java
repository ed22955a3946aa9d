package dev.tenon.servlet;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request that knows whether anything has taken its body. The server cannot be asked: its stream
 * is not "finished" after a form was parsed, or until a read has met the end.
 */
class WatchedRequest extends HttpServletRequestWrapper {
  private static final String FORM = "application/x-www-form-urlencoded";

  private volatile boolean taken;

  WatchedRequest(HttpServletRequest request) {
    super(request);
  }

  /** Whether a body that nobody has asked for stands before the connection's next request. */
  final boolean blocksConnection() {
    return !taken
        && getProtocol().equals("HTTP/1.1")
        && (getContentLengthLong() > 0 || getHeader("Transfer-Encoding") != null);
  }

  @Override
  public ServletInputStream getInputStream() throws IOException {
    return afterBody(super.getInputStream());
  }

  @Override
  public BufferedReader getReader() throws IOException {
    return afterBody(super.getReader());
  }

  @Override
  public Collection<Part> getParts() throws IOException, ServletException {
    return afterBody(super.getParts());
  }

  @Override
  public @Nullable Part getPart(String name) throws IOException, ServletException {
    return afterBody(super.getPart(name));
  }

  @Override
  public @Nullable String getParameter(String name) {
    return afterParameters(super.getParameter(name));
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return afterParameters(super.getParameterValues(name));
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return afterParameters(super.getParameterNames());
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return afterParameters(super.getParameterMap());
  }

  private <T extends @Nullable Object> T afterBody(T result) {
    taken = true;
    return result;
  }

  private <T extends @Nullable Object> T afterParameters(T result) {
    String type = getContentType();
    return type != null && type.regionMatches(true, 0, FORM, 0, FORM.length())
        ? afterBody(result)
        : result;
  }
}
