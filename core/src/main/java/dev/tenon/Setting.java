package dev.tenon;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives a component of a record of settings another name, or a default.
 *
 * @see ContainerBuilder#addSettings(Class)
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
  /**
   * The name to look up, exactly as written. By default {@code DATABASE_URL} for {@code
   * databaseUrl}. Inside a nested record it follows that record's prefix. For a component that is a
   * record, it is the prefix, and an underscore follows it if it ends in a letter or a digit.
   */
  String name() default "";

  /** The text to convert if the setting is absent. It may be empty. By default there is none. */
  String orElse() default "\0";
}
