/** The record of who changed what. */
@NullMarked
package example.tasks.audit;

import org.jspecify.annotations.NullMarked;
