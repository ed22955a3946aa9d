/** Accounts, passwords and tokens. */
@NullMarked
package example.tasks.users;

import org.jspecify.annotations.NullMarked;
