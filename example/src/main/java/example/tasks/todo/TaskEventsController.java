package example.tasks.todo;

import dev.tenon.Teardown;
import dev.tenon.endpoints.Event;
import dev.tenon.endpoints.Get;
import example.tasks.users.User;
import java.util.concurrent.Flow;

/** Streams a user's new tasks. The connection that checked the token goes back at the commit. */
public record TaskEventsController(TaskFeed feed) {
  @Get("/tasks/events")
  Flow.Publisher<Event> events(User caller, Teardown teardown) {
    return feed.open(caller, teardown);
  }
}
