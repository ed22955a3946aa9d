/** The tasks themselves. */
@NullMarked
package example.tasks.todo;

import org.jspecify.annotations.NullMarked;
