package example.tasks.audit;

import dev.tenon.servlet.BackgroundTasks;
import example.tasks.users.User;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;

/** Records the caller's actions after the response, and only if the request succeeded. */
public record Audit(User caller, BackgroundTasks later) {
  public void record(String action) {
    AuditRepository.Entry entry =
        new AuditRepository.Entry(caller.username(), action, OffsetDateTime.now(ZoneOffset.UTC));
    later.add(scope -> scope.get(AuditRepository.class).add(entry));
  }
}
