package dev.tenon.guice.internal;

import com.google.inject.ProvisionException;
import com.google.inject.spi.Message;
import dev.tenon.ResolutionException;
import java.util.List;

/** Turns what a creation throws into what Guice would throw. */
final class ProvisionErrors {
  private ProvisionErrors() {}

  static ProvisionException wrap(Throwable failure, ResolvedBinding binding) {
    if (failure instanceof VirtualMachineError fatal) {
      throw fatal;
    }
    if (failure instanceof ProvisionException known) {
      return known;
    }
    Throwable cause = unwrap(failure);
    String text =
        (failure instanceof NullResult ? failure.getMessage() : cause)
            + "\n  while locating "
            + Keys.name(binding.key);
    return new ProvisionException(
        List.of(
            new Message(
                List.of(binding.source), text, failure instanceof NullResult ? null : cause)));
  }

  /** Returns what the application's code threw, without Tenon's wrapper for a checked exception. */
  static Throwable unwrap(Throwable failure) {
    return failure instanceof ResolutionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }
}
