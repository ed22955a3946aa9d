package dev.tenon.bench.requests;

import java.util.List;
import java.util.stream.IntStream;

/** Names the generated requests. */
public final class Seeds {
  /** The graphs to profile and tune on. They are never reported. */
  public static final List<Integer> TUNING = List.of(1, 2, 3, 4, 5, 6);

  /** The graphs that the report shows. Nobody tunes on these. */
  public static final List<Integer> REPORTED = IntStream.rangeClosed(101, 112).boxed().toList();

  private Seeds() {}
}
