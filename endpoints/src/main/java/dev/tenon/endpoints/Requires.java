package dev.tenon.endpoints;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names registered services to resolve before a handler, for their effect alone. Those of the
 * application run first, then the groups', the controller's and the method's; each once. On a
 * service's class or {@code @Provides} method, they run for each route that reaches the service,
 * before it is created. One that does not pass stops all that follows it.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Requires {
  /** The services, in order. */
  Class<?>[] value();
}
