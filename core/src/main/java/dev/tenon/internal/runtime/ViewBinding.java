package dev.tenon.internal.runtime;

import dev.tenon.Scope;
import java.util.function.UnaryOperator;

/** Another service in a different form, for a key that no service depends on. */
final class ViewBinding extends Binding {
  private final Binding source;
  private final UnaryOperator<Object> form;

  ViewBinding(Binding source, UnaryOperator<Object> form) {
    super(source.container, source.service);
    this.source = source;
    this.form = form;
  }

  @Override
  public Object get() {
    return form.apply(source.get());
  }

  @Override
  public Object get(Scope scope) {
    return form.apply(source.get(scope));
  }
}
