package dev.tenon.bench.contenders;

import dev.tenon.Container;
import dev.tenon.Resolver;
import dev.tenon.Scope;
import dev.tenon.bench.graph.Caller;
import dev.tenon.bench.graph.Purchase;

/** The realistic request in a container that confines its scopes. */
public class TenonConfined {
  private final Container shop = Tenon.shop().confineScopes().build();
  private final Resolver<Purchase> root = shop.resolver(Purchase.class);
  Caller caller = new Caller("ada");

  public Object purchase() {
    try (Scope scope = shop.openScope()) {
      return purchaseIn(scope);
    }
  }

  /** What the request costs once its scope is ready for other threads. */
  public Object purchaseWrapped() {
    try (Scope scope = shop.openScope()) {
      var unused = scope.wrap(() -> {});
      return purchaseIn(scope);
    }
  }

  private Object purchaseIn(Scope scope) {
    Object result = root.get(scope.set(Caller.class, caller));
    scope.complete();
    return result;
  }
}
