package example.tasks.common;

import dev.tenon.endpoints.Default;
import dev.tenon.endpoints.Query;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;

/** Paging. Its parameters, checks and documentation join each route that takes it. */
public record Page(
    @Query @Default("1") @Min(1) int page, @Query @Default("10") @Min(1) @Max(100) int size) {
  public long offset() {
    return (page - 1L) * size;
  }
}
