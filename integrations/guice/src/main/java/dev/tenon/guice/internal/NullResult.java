package dev.tenon.guice.internal;

/**
 * Carries a provider's null through Tenon, which has no null services, to the place that may accept
 * it.
 */
final class NullResult extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final transient ResolvedBinding binding;

  NullResult(ResolvedBinding binding) {
    super(null, null, /* enableSuppression= */ true, /* writableStackTrace= */ false);
    this.binding = binding;
  }

  @Override
  public String getMessage() {
    return "null returned by binding at "
        + binding.source
        + ", but a place that takes "
        + Keys.name(binding.key)
        + " is not @Nullable.";
  }
}
