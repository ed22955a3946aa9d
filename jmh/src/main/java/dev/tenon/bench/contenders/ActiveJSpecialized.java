package dev.tenon.bench.contenders;

import io.activej.inject.Injector;

/** ActiveJ Inject with its bytecode specializer, which is a switch for the whole JVM. */
public class ActiveJSpecialized extends ActiveJ {
  static {
    Injector.useSpecializer();
  }
}
