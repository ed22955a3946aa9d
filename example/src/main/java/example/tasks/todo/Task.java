package example.tasks.todo;

/** Something to do. */
public record Task(long id, String title, boolean done) {}
