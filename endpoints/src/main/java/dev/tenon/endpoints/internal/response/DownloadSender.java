package dev.tenon.endpoints.internal.response;

import dev.tenon.endpoints.Download;
import dev.tenon.endpoints.HttpException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a download before the commit, and applies the request's conditions and range. */
final class DownloadSender implements AutoCloseable {
  private static final Pattern RANGE = Pattern.compile("(?i)bytes=\\s*(\\d*)-(\\d*)\\s*");
  private static final Pattern TAG = Pattern.compile("(W/)?\"[^\"]*\"");

  private final String name;
  private final InputStream in;
  private final long size;
  private final String version;

  DownloadSender(Download download) throws IOException, NoSuchAlgorithmException {
    name = HeaderValueEncoder.fileName(download.name());
    Path file = download.file().orElse(null);
    if (file == null) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      try (InputStream all = new DigestInputStream(download.open(), digest)) {
        size = all.transferTo(OutputStream.nullOutputStream());
      }
      version = HexFormat.of().formatHex(digest.digest(), 0, 16);
    } else if (Files.isRegularFile(file)) {
      size = Files.size(file);
      version =
          Long.toHexString(size)
              + "-"
              + Long.toHexString(Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS));
    } else {
      throw new HttpException(404, "Not Found");
    }
    in = download.open();
  }

  /** Sets the headers, and the status where the request is conditional or partial. */
  ResponseBody prepare(int status, BufferedResponse pending, HttpServletRequest request) {
    String tag = Objects.requireNonNullElse(pending.valueOf("ETag"), '"' + version + '"');
    pending
        .setHeader("ETag", tag)
        .setHeader("Accept-Ranges", "bytes")
        .setHeader("X-Content-Type-Options", "nosniff");
    if (pending.valueOf("Content-Disposition") == null) {
      pending.setHeader("Content-Disposition", HeaderValueEncoder.attachment(name));
    }
    String type =
        Objects.requireNonNullElse(
            request.getServletContext().getMimeType(name), ResponseBody.BYTES);
    boolean get = request.getMethod().equals("GET");
    if (status != 200 || !(get || request.getMethod().equals("HEAD"))) {
      return part(type, 0, size);
    }
    if (request.getHeader("If-Match") != null
        && !lists(request, "If-Match", each -> isStrongly(each, tag))) {
      throw new HttpException(412, "The file has changed.");
    }
    if (lists(
        request,
        "If-None-Match",
        each -> each.replaceFirst("^W/", "").equals(tag.replaceFirst("^W/", "")))) {
      pending.status(304);
      return ResponseBody.NONE;
    }
    // RFC 9110 lets a server ignore a range: here one that is malformed, stale or in several parts.
    Matcher range = RANGE.matcher(Objects.requireNonNullElse(request.getHeader("Range"), ""));
    String unchanged = request.getHeader("If-Range");
    return get && range.matches() && (unchanged == null || isStrongly(unchanged, tag))
        ? range(type, range.group(1), range.group(2), pending)
        : part(type, 0, size);
  }

  private ResponseBody range(String type, String from, String to, BufferedResponse pending) {
    if (from.isEmpty() ? to.isEmpty() || size == 0 : !to.isEmpty() && number(to) < number(from)) {
      return part(type, 0, size);
    }
    long first = from.isEmpty() ? Math.max(0, size - number(to)) : number(from);
    long last = from.isEmpty() || to.isEmpty() ? size - 1 : Math.min(size - 1, number(to));
    if (first >= size) {
      throw new HttpException(
          416, "The range lies outside the file.", Map.of("Content-Range", "bytes */" + size));
    }
    pending.status(206).setHeader("Content-Range", "bytes " + first + "-" + last + "/" + size);
    return part(type, first, last - first + 1);
  }

  private static long number(String digits) {
    try {
      return Long.parseLong(digits);
    } catch (NumberFormatException beyondAnyFile) {
      return Long.MAX_VALUE;
    }
  }

  private static boolean isStrongly(String sent, String tag) {
    return sent.equals(tag) && !tag.startsWith("W/");
  }

  private static boolean lists(
      HttpServletRequest request, String header, Predicate<String> matches) {
    return Collections.list(request.getHeaders(header)).stream()
        .anyMatch(
            sent ->
                sent.equals("*")
                    || TAG.matcher(sent).results().anyMatch(tag -> matches.test(tag.group())));
  }

  private ResponseBody part(String type, long first, long length) {
    return new ResponseBody(
        type,
        length,
        out -> {
          in.skipNBytes(first);
          byte[] buffer = new byte[16 << 10];
          for (long left = length; left > 0; ) {
            int read = in.read(buffer, 0, (int) Math.min(buffer.length, left));
            if (read < 0) {
              throw new EOFException("The file became shorter while it was sent.");
            }
            out.write(buffer, 0, read);
            left -= read;
          }
        });
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
