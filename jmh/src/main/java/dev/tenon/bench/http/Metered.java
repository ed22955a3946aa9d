package dev.tenon.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The process of one contender and one work. */
public final class Metered {
  private Metered() {}

  /**
   * Prints its port, and serves until its standard input closes. It answers each line of that input
   * with what it has used: nanoseconds of CPU time, bytes, and milliseconds of compiling.
   */
  public static void main(String[] arguments) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    App.Running running = App.of(arguments[0]).start(arguments[1]);
    System.out.println(running.port());
    // A thread that has ended keeps its last count. A virtual one counts on its carrier.
    Map<Long, Long> allocated = new HashMap<>();
    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (input.readLine() != null) {
      var system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      for (long id : threads.getAllThreadIds()) {
        allocated.merge(id, threads.getThreadAllocatedBytes(id), Math::max);
      }
      System.out.println(
          system.getProcessCpuTime()
              + " "
              + allocated.values().stream().mapToLong(Long::longValue).sum()
              + " "
              + ManagementFactory.getCompilationMXBean().getTotalCompilationTime());
    }
    running.server().close();
    // A peer may leave threads behind, and an archive is written only at exit.
    System.exit(0);
  }
}
