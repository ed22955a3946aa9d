package dev.tenon.guice.internal;

import com.google.inject.Key;
import com.google.inject.spi.Dependency;
import dev.tenon.ContainerBuilder;
import dev.tenon.Fresh;
import dev.tenon.Teardown;
import dev.tenon.internal.support.BuilderDetails;
import dev.tenon.internal.support.BuilderExtension;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import org.jspecify.annotations.Nullable;

/** Says what the builder that the modules are installed into has for them. */
final class Host {
  /** For an injector that stands alone. */
  static final Host NONE = new Host(null);

  private final @Nullable ContainerBuilder builder;

  Host(@Nullable ContainerBuilder builder) {
    this.builder = builder;
  }

  /** Whether a later registration has taken the place of this key's binding. */
  boolean replaces(Key<?> key) {
    dev.tenon.Key<?> own = builder == null ? null : Keys.toTenon(key);
    return own != null
        && builder instanceof BuilderDetails details
        && builder.isRegistered(own)
        && details.instanceOf(own) != BuilderExtension.PLACEHOLDER;
  }

  boolean provides(Key<?> key) {
    dev.tenon.Key<?> own = builder == null ? null : Keys.toTenon(key);
    return own != null && builder instanceof BuilderDetails details && details.provides(own);
  }

  boolean autoRegisters(Key<?> key) {
    dev.tenon.Key<?> own = builder == null ? null : Keys.toTenon(key);
    return own != null && builder instanceof BuilderDetails details && details.autoRegisters(own);
  }

  /**
   * Whether only Tenon knows what this point receives, such as a {@code Teardown} or a request's
   * header.
   */
  boolean fills(Dependency<?> point) {
    Class<?> type = point.getKey().getTypeLiteral().getRawType();
    if (type == Teardown.class || type == dev.tenon.Scope.class) {
      return true;
    }
    if (!(builder instanceof BuilderDetails details)) {
      return false;
    }
    Member member = point.getInjectionPoint().getMember();
    for (Annotation annotation :
        member instanceof Field field
            ? field.getAnnotations()
            : ((Executable) member).getParameterAnnotations()[point.getParameterIndex()]) {
      if (annotation instanceof Fresh || details.supplies(annotation.annotationType())) {
        return true;
      }
    }
    return false;
  }
}
