/** A task API on Tenon: its wiring and its two entry points. */
@NullMarked
package example.tasks;

import org.jspecify.annotations.NullMarked;
