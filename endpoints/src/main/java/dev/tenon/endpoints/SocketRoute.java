package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a controller method as the handler of a WebSocket's messages. The server must provide
 * Jakarta WebSocket 2.1 or later.
 *
 * <p>Before the upgrade, the route's guards run, its request values are checked, and whatever the
 * method needs besides the message is created once, in a scope that is then completed and closed.
 *
 * <p>Each message then runs in order, in a new child of the connection's scope. {@link Body} is the
 * message. The result is the reply, sent after the commit: a {@code String} as text, a {@code
 * byte[]} as binary, null as nothing, and anything else as JSON. An error below 500 rolls back and
 * is the reply; any other rolls back and closes the WebSocket with 1011.
 *
 * <p>The guards run again, with the values of the handshake, before each message. They also run
 * before output, if their last run is a {@code heartbeat} old. A refusal closes the WebSocket with
 * 1008. A guard that is named by {@code inherit}, such as one that uses up a ticket, is created
 * only once.
 *
 * <p>A service lives as long as the WebSocket only if the builder names it with {@code inherit}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface SocketRoute {
  /** The path below the controller's prefix, as for {@link Get}. */
  String value() default "";
}
