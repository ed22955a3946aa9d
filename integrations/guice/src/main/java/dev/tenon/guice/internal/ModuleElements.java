package dev.tenon.guice.internal;

import com.google.inject.Binding;
import com.google.inject.Key;
import com.google.inject.Scope;
import com.google.inject.spi.DisableCircularProxiesOption;
import com.google.inject.spi.Element;
import com.google.inject.spi.InjectionRequest;
import com.google.inject.spi.InterceptorBinding;
import com.google.inject.spi.MembersInjectorLookup;
import com.google.inject.spi.Message;
import com.google.inject.spi.ModuleAnnotatedMethodScannerBinding;
import com.google.inject.spi.PrivateElements;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProviderLookup;
import com.google.inject.spi.ProvisionListenerBinding;
import com.google.inject.spi.RequireAtInjectOnConstructorsOption;
import com.google.inject.spi.RequireExactBindingAnnotationsOption;
import com.google.inject.spi.RequireExplicitBindingsOption;
import com.google.inject.spi.ScopeBinding;
import com.google.inject.spi.StaticInjectionRequest;
import com.google.inject.spi.TypeConverterBinding;
import com.google.inject.spi.TypeListenerBinding;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sorts what the modules recorded by kind, and refuses each kind that it does not know. */
final class ModuleElements {
  final List<Element> all;
  final List<Message> errors = new ArrayList<>();
  final Map<Key<?>, Binding<?>> bindings = new LinkedHashMap<>();
  final Map<Class<? extends Annotation>, Scope> scopes = new HashMap<>();
  final List<TypeConverterBinding> converters = new ArrayList<>();
  final List<TypeListenerBinding> typeListeners = new ArrayList<>();
  final List<ProvisionListenerBinding> provisionListeners = new ArrayList<>();

  /** Lookups, and requests for injection. */
  final List<Element> requests = new ArrayList<>();

  boolean requiresExplicitBindings;
  boolean requiresInjectConstructors;
  boolean requiresExactAnnotations;
  boolean refusesCycles;

  ModuleElements(List<Element> elements) {
    all = elements;
    for (Element element : elements) {
      add(element);
    }
  }

  private void add(Element element) {
    if (element instanceof Binding<?> binding) {
      addBinding(binding);
    } else if (element instanceof Message message) {
      errors.add(message);
    } else if (element instanceof ScopeBinding scope) {
      Scope earlier = scopes.putIfAbsent(scope.getAnnotationType(), scope.getScope());
      if (earlier != null && !earlier.equals(scope.getScope())) {
        addError(
            element,
            "@"
                + scope.getAnnotationType().getName()
                + " is already bound to the scope "
                + earlier
                + ".");
      }
    } else if (element instanceof TypeConverterBinding converter) {
      converters.add(converter);
    } else if (element instanceof TypeListenerBinding listener) {
      typeListeners.add(listener);
    } else if (element instanceof ProvisionListenerBinding listener) {
      provisionListeners.add(listener);
    } else if (element instanceof ProviderLookup<?>
        || element instanceof MembersInjectorLookup<?>
        || element instanceof InjectionRequest<?>
        || element instanceof StaticInjectionRequest) {
      requests.add(element);
    } else if (element instanceof RequireExplicitBindingsOption) {
      requiresExplicitBindings = true;
    } else if (element instanceof RequireAtInjectOnConstructorsOption) {
      requiresInjectConstructors = true;
    } else if (element instanceof RequireExactBindingAnnotationsOption) {
      requiresExactAnnotations = true;
    } else if (element instanceof DisableCircularProxiesOption) {
      refusesCycles = true;
    } else if (element instanceof InterceptorBinding) {
      addError(
          element, "Tenon does not support method interceptors. Wrap the service in a decorator.");
    } else if (element instanceof PrivateElements) {
      addError(
          element,
          "Tenon does not support private modules. Give the private bindings annotations of their own.");
    } else if (!(element instanceof ModuleAnnotatedMethodScannerBinding)) {
      // A scanner has done its work by now.
      addError(element, "Tenon does not support " + element.getClass().getName() + ".");
    }
  }

  private void addBinding(Binding<?> binding) {
    Binding<?> earlier = bindings.putIfAbsent(binding.getKey(), binding);
    if (earlier != null && !earlier.equals(binding)) {
      addError(
          binding,
          Keys.name(binding.getKey())
              + " was bound multiple times, first at "
              + earlier.getSource()
              + ".");
    }
    if (binding
        .getKey()
        .getTypeLiteral()
        .getRawType()
        .getName()
        .equals("com.google.inject.servlet.FilterPipeline")) {
      addError(
          binding,
          "Tenon does not support Guice's ServletModule. @RequestScoped works without it; use Tenon's servlet adapter for the rest.");
    }
  }

  void addError(Element element, String text) {
    errors.add(new Message(element.getSource(), text));
  }

  /**
   * Returns the provider that a module passed. The method's return type differs between Guice 6 and
   * 7.
   */
  static Object providerOf(ProviderInstanceBinding<?> binding) {
    try {
      return ProviderInstanceBinding.class.getMethod("getUserSuppliedProvider").invoke(binding);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Tenon needs Guice 6 or 7.", e);
    }
  }
}
