package example.tasks.audit;

import dev.tenon.endpoints.Get;
import dev.tenon.endpoints.Requires;
import example.tasks.common.Page;
import example.tasks.users.Admin;
import java.util.List;

/** The audit record, for administrators. */
@Requires(Admin.class)
public record AuditController(AuditRepository entries) {
  @Get("/admin/audit")
  List<AuditRepository.Entry> list(Page page) {
    return entries.newest(page);
  }
}
