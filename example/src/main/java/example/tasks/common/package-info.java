/** What every feature uses: settings, the database and paging. */
@NullMarked
package example.tasks.common;

import org.jspecify.annotations.NullMarked;
