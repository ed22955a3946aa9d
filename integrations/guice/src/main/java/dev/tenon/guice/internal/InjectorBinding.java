package dev.tenon.guice.internal;

import com.google.inject.Binder;
import com.google.inject.Binding;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.spi.BindingScopingVisitor;
import com.google.inject.spi.BindingTargetVisitor;
import com.google.inject.spi.ElementVisitor;
import com.google.inject.spi.Elements;

/** Shows a binding through Guice's interface. Its target is visited as the module recorded it. */
@SuppressWarnings("unchecked") // It was looked up by a key of that type.
record InjectorBinding<T>(ResolvedBinding resolved) implements Binding<T> {
  @Override
  public Key<T> getKey() {
    return (Key<T>) resolved.key;
  }

  @Override
  public Provider<T> getProvider() {
    return (Provider<T>) resolved;
  }

  @Override
  public Object getSource() {
    return resolved.source;
  }

  @Override
  public <V> V acceptTargetVisitor(BindingTargetVisitor<? super T, V> visitor) {
    return element().acceptTargetVisitor(visitor);
  }

  @Override
  public <V> V acceptScopingVisitor(BindingScopingVisitor<V> visitor) {
    return (resolved.instance != null ? Scoping.EAGER : resolved.scoping).accept(visitor);
  }

  @Override
  public <V> V acceptVisitor(ElementVisitor<V> visitor) {
    return visitor.visit(this);
  }

  @Override
  public void applyTo(Binder binder) {
    element().applyTo(binder);
  }

  private Binding<T> element() {
    return (Binding<T>)
        (resolved.element != null
            ? resolved.element
            : Elements.getElements(binder -> binder.withSource(resolved.source).bind(resolved.key))
                .get(0));
  }
}
