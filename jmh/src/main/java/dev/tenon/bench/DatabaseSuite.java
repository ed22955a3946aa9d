package dev.tenon.bench;

import dev.tenon.bench.database.PlainReader;
import dev.tenon.bench.database.ScopedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;

/** Measures a transaction through {@code JdbcModule} beside plain JDBC, in {@link PairedTurns}. */
final class DatabaseSuite {
  private static final String LIBRARIES =
      "tenon-core|core.target.classes|persistence|inject|HikariCP|slf4j-api|h2database|sqlite|postgresql";

  /** A driver's methods are large, and the JIT looks idle while it compiles one. */
  private static final String PATIENT = "-DquietTurns=8";

  private DatabaseSuite() {}

  static JsonNode run(boolean quick) throws IOException {
    List<String> works = new ArrayList<>(List.of("h2Rows", "h2Row", "sqliteRows", "sqliteRow"));
    if (System.getenv("TEST_POSTGRES_URL") != null) {
      works.addAll(List.of("postgresRows", "postgresRow"));
    }
    Samples samples = new Samples();
    for (String work : works) {
      Map<String, String> methods = new TreeMap<>();
      methods.put(PairedTurns.BASELINE, PlainReader.class.getName() + "." + work);
      methods.put("Tenon", ScopedReader.class.getName() + "." + work);
      PairedTurns.measure(
          samples,
          work,
          methods,
          Processes.classPath(LIBRARIES),
          quick ? 1 : 3,
          PATIENT,
          "-Dbatch=50");
    }
    return samples.toJson();
  }
}
