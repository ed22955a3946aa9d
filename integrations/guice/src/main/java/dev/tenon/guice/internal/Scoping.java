package dev.tenon.guice.internal;

import com.google.inject.Binding;
import com.google.inject.Scope;
import com.google.inject.Scopes;
import com.google.inject.internal.BindingImpl;
import com.google.inject.spi.BindingScopingVisitor;
import com.google.inject.spi.DefaultBindingScopingVisitor;
import dev.tenon.Lifetime;
import dev.tenon.Scoped;
import dev.tenon.internal.support.KnownAnnotation;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/**
 * The scope of a binding, in Tenon's terms.
 *
 * @param custom the application's own scope, around a transient
 */
record Scoping(Lifetime lifetime, boolean eager, @Nullable Scope custom) {
  static final Scoping UNSCOPED = new Scoping(Lifetime.TRANSIENT, /* eager= */ false, null);
  static final Scoping REQUEST = new Scoping(Lifetime.SCOPED, /* eager= */ false, null);
  static final Scoping SINGLETON = new Scoping(Lifetime.SINGLETON, /* eager= */ false, null);
  static final Scoping EAGER = new Scoping(Lifetime.SINGLETON, /* eager= */ true, null);

  /** Returns what a module said, or null if it left that to the class. */
  static @Nullable Scoping of(Binding<?> binding, ModuleElements elements) {
    return binding.acceptScopingVisitor(
        new DefaultBindingScopingVisitor<@Nullable Scoping>() {
          @Override
          public Scoping visitEagerSingleton() {
            return EAGER;
          }

          @Override
          public Scoping visitScope(Scope scope) {
            return of(scope);
          }

          @Override
          public Scoping visitScopeAnnotation(Class<? extends Annotation> annotation) {
            return of(annotation, elements);
          }

          @Override
          public @Nullable Scoping visitNoScoping() {
            // The visitor cannot tell in(NO_SCOPE), which overrules the class, from silence.
            return isExplicit(binding) ? UNSCOPED : null;
          }
        });
  }

  private static boolean isExplicit(Binding<?> binding) {
    return binding instanceof BindingImpl<?> recorded && recorded.getScoping().isExplicitlyScoped();
  }

  static Scoping ofClass(Class<?> type, ModuleElements elements) {
    Annotation found = null;
    for (Annotation annotation : type.getAnnotations()) {
      if (isScope(annotation)) {
        if (found != null) {
          throw BindingLinker.error(type.getName() + " has more than one scope annotation.");
        }
        found = annotation;
      }
    }
    return found == null ? UNSCOPED : of(found.annotationType(), elements);
  }

  static boolean isScope(Annotation annotation) {
    return KnownAnnotation.SCOPE.findIn(annotation.annotationType().getAnnotations()) != null;
  }

  private static Scoping of(Class<? extends Annotation> annotation, ModuleElements elements) {
    Scope bound = elements.scopes.get(annotation);
    if (bound != null) {
      return of(bound);
    }
    return switch (annotation.getName()) {
      case "com.google.inject.Singleton", "jakarta.inject.Singleton", "javax.inject.Singleton" ->
          SINGLETON;
      case "com.google.inject.servlet.RequestScoped", "dev.tenon.Scoped" -> REQUEST;
      default -> throw BindingLinker.error("No scope is bound to " + annotation.getName() + ".");
    };
  }

  private static Scoping of(Scope scope) {
    if (scope.equals(Scopes.SINGLETON)) {
      return SINGLETON;
    }
    if (scope.equals(Scopes.NO_SCOPE)) {
      return UNSCOPED;
    }
    return scope.getClass().getName().equals("com.google.inject.servlet.ServletScopes$RequestScope")
        ? REQUEST
        : new Scoping(Lifetime.TRANSIENT, /* eager= */ false, scope);
  }

  <V> V accept(BindingScopingVisitor<V> visitor) {
    if (custom != null) {
      return visitor.visitScope(custom);
    }
    return switch (lifetime) {
      case SINGLETON ->
          eager ? visitor.visitEagerSingleton() : visitor.visitScope(Scopes.SINGLETON);
      case SCOPED -> visitor.visitScopeAnnotation(Scoped.class);
      case TRANSIENT -> visitor.visitNoScoping();
    };
  }
}
