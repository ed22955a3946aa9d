package dev.tenon.guice.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Maps;
import com.google.inject.Binding;
import com.google.inject.Key;
import com.google.inject.ProvisionException;
import com.google.inject.multibindings.MapBinderBinding;
import com.google.inject.multibindings.MultibinderBinding;
import com.google.inject.multibindings.OptionalBinderBinding;
import com.google.inject.spi.ConstructorBinding;
import com.google.inject.spi.HasDependencies;
import com.google.inject.spi.InstanceBinding;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.spi.ProviderInstanceBinding;
import com.google.inject.spi.ProviderKeyBinding;
import com.google.inject.util.Types;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Links the keys that a {@code Multibinder}, a {@code MapBinder} or an {@code OptionalBinder} binds
 * to providers which only Guice's own injector can run.
 */
final class CollectionBindings {
  private final BindingLinker linker;
  private final Map<Key<?>, Binding<?>> all;

  /** The bindings of elements, values and defaults, under the keys that Guice made up for them. */
  private final List<Binding<?>> parts = new ArrayList<>();

  private final Map<Key<?>, Consumer<ResolvedBinding>> linkers = new HashMap<>();
  private final Map<Key<?>, Object> mapKeyOfValue = new HashMap<>();

  CollectionBindings(BindingLinker linker) {
    this.linker = linker;
    this.all = linker.elements.bindings;
    List<Object> binders = new ArrayList<>();
    for (Binding<?> binding : all.values()) {
      if (Keys.isInternal(binding.getKey())) {
        parts.add(binding);
      } else if (binding instanceof ProviderInstanceBinding<?> provided) {
        binders.add(ModuleElements.providerOf(provided));
      }
    }
    for (Object binder : binders) {
      if (binder instanceof MultibinderBinding<?> set) {
        addSet(set);
      } else if (binder instanceof MapBinderBinding<?> map) {
        addMap(map);
      } else if (binder instanceof OptionalBinderBinding<?> optional) {
        addOptional(optional);
      }
    }
  }

  /** Returns false if the binding is none of these. */
  boolean link(ResolvedBinding binding) {
    Consumer<ResolvedBinding> own = linkers.get(binding.key);
    if (own != null) {
      own.accept(binding);
      binding.isCollection = binding.link == null;
      return true;
    }
    if (binding.element instanceof ProviderInstanceBinding<?> provided
        && ModuleElements.providerOf(provided) instanceof HasDependencies entry
        && entry.getClass().getName().endsWith("RealMapBinder$ProviderMapEntry")) {
      ResolvedBinding value =
          linker.resolve(Keys.argument(entry.getDependencies().iterator().next().getKey()));
      constant(
          binding, Map.entry(requireNonNull(mapKeyOfValue.get(value.key)), value), List.of(value));
      return true;
    }
    return false;
  }

  private void addSet(MultibinderBinding<?> set) {
    Key<?> key = set.getSetKey();
    Type element = set.getElementTypeLiteral().getType();
    Supplier<List<ResolvedBinding>> elements =
        () -> distinct(parts.stream().filter(set::containsElement).toList());
    linkers.put(
        key,
        binding -> {
          boolean permitsDuplicates =
              all.values().stream()
                  .anyMatch(
                      each ->
                          each instanceof InstanceBinding<?>
                              && each.getKey().getTypeLiteral().getRawType() == Boolean.class
                              && !Keys.isInternal(each.getKey())
                              && set.containsElement(each));
          gather(binding, elements.get(), values -> toSet(values, permitsDuplicates, key));
        });
    linkers.put(
        key.ofType(Types.collectionOf(Types.providerOf(element))),
        binding -> constant(binding, ImmutableList.copyOf(elements.get()), elements.get()));
  }

  private static Set<?> toSet(List<?> values, boolean permitsDuplicates, Key<?> key) {
    ImmutableSet<?> set = ImmutableSet.copyOf(values);
    if (set.size() < values.size() && !permitsDuplicates) {
      throw new ProvisionException(
          "Duplicate elements found in Multibinder " + Keys.name(key) + ".");
    }
    return set;
  }

  private void addMap(MapBinderBinding<?> map) {
    Key<?> key = map.getMapKey();
    Type name = map.getKeyTypeLiteral().getType();
    Type value = map.getValueTypeLiteral().getType();
    Map<Object, List<Binding<?>>> recorded = new LinkedHashMap<>();
    for (Map.Entry<?, Binding<?>> entry : map.getEntries(parts)) {
      recorded.computeIfAbsent(entry.getKey(), unused -> new ArrayList<>()).add(entry.getValue());
      mapKeyOfValue.put(entry.getValue().getKey(), entry.getKey());
    }
    Supplier<Map<Object, List<ResolvedBinding>>> entries =
        Suppliers.memoize(
            () -> ImmutableMap.copyOf(Maps.transformValues(recorded, this::distinct)));
    // Among permitted duplicates, the last wins.
    Supplier<List<ResolvedBinding>> winners =
        () -> entries.get().values().stream().map(Iterables::getLast).toList();
    Supplier<List<ResolvedBinding>> every =
        () -> entries.get().values().stream().flatMap(List::stream).toList();
    Key<?> multimap = key.ofType(Types.mapOf(name, Types.setOf(value)));
    Binding<?> multimapBinding = all.get(multimap);
    boolean permitsDuplicates = multimapBinding != null && map.containsElement(multimapBinding);
    linkers.put(
        key,
        binding -> {
          entries
              .get()
              .forEach(
                  (each, values) -> {
                    if (values.size() > 1 && !permitsDuplicates) {
                      throw BindingLinker.error(
                          "Duplicate key \""
                              + each
                              + "\" found in "
                              + Keys.name(key)
                              + ", bound at "
                              + values.get(0).source
                              + " and "
                              + values.get(1).source
                              + ".");
                    }
                  });
          gather(
              binding,
              winners.get(),
              values -> toMap(entries.get(), values.iterator(), (count, rest) -> rest.next()));
        });
    linkers.put(
        key.ofType(Types.mapOf(name, Types.providerOf(value))),
        binding ->
            constant(
                binding,
                ImmutableMap.copyOf(Maps.transformValues(entries.get(), Iterables::getLast)),
                winners.get()));
    if (permitsDuplicates) {
      linkers.put(
          multimap,
          binding ->
              gather(
                  binding,
                  every.get(),
                  values ->
                      toMap(
                          entries.get(),
                          values.iterator(),
                          (count, rest) -> ImmutableSet.copyOf(Iterators.limit(rest, count)))));
      linkers.put(
          key.ofType(Types.mapOf(name, Types.setOf(Types.providerOf(value)))),
          binding ->
              constant(
                  binding,
                  ImmutableMap.copyOf(Maps.transformValues(entries.get(), ImmutableSet::copyOf)),
                  every.get()));
    }
  }

  /**
   * {@code take} gets the number of a key's bindings, and takes its value from the rest of the
   * objects.
   */
  private static Map<?, ?> toMap(
      Map<Object, List<ResolvedBinding>> entries,
      Iterator<?> objects,
      BiFunction<Integer, Iterator<?>, Object> take) {
    ImmutableMap.Builder<Object, Object> map = ImmutableMap.builderWithExpectedSize(entries.size());
    entries.forEach((name, bindings) -> map.put(name, take.apply(bindings.size(), objects)));
    return map.buildOrThrow();
  }

  private void addOptional(OptionalBinderBinding<?> optional) {
    Key<?> key = optional.getKey();
    Key<?> direct = Keys.argument(key);
    Class<?> wrapper = key.getTypeLiteral().getRawType();
    Function<@Nullable Object, @Nullable Object> wrap =
        wrapper == Optional.class
            ? Optional::ofNullable
            : com.google.common.base.Optional::fromNullable;
    Binding<?> directBinding = all.get(direct);
    Binding<?> chosen = chosen(optional);
    Key<?> target = chosen != null ? chosen.getKey() : direct;
    boolean present = chosen != null || directBinding != null || linker.host.provides(direct);
    if (chosen != null && directBinding != null && optional.containsElement(directBinding)) {
      linkers.put(direct, binding -> linker.linkTo(binding, linker.resolve(target)));
    }
    linkers.put(
        key,
        binding -> {
          if (present) {
            binding.steps =
                List.of(
                    Step.applying(
                        wrap, new Step.BindingInput(linker.resolve(target), /* nullable= */ true)));
          } else {
            constant(binding, requireNonNull(wrap.apply(null)), List.of());
          }
        });
    linkers.put(
        key.ofType(
            Types.newParameterizedType(
                wrapper, Types.providerOf(direct.getTypeLiteral().getType()))),
        binding -> {
          ResolvedBinding provider = present ? linker.resolve(target) : null;
          constant(
              binding,
              requireNonNull(wrap.apply(provider)),
              provider == null ? List.of() : List.of(provider));
        });
  }

  /** Returns what was given to {@code setBinding}, or else to {@code setDefault}, or null. */
  private @Nullable Binding<?> chosen(OptionalBinderBinding<?> optional) {
    Binding<?> chosen = null;
    for (Binding<?> part : parts) {
      if (optional.containsElement(part)
          && (chosen == null
              || part.getKey().getAnnotationType().getSimpleName().equals("Actual"))) {
        chosen = part;
      }
    }
    return chosen;
  }

  /** Guice drops an element that is bound just as an earlier one is. */
  private List<ResolvedBinding> distinct(List<Binding<?>> elements) {
    Set<List<@Nullable Object>> seen = new HashSet<>();
    return elements.stream()
        .filter(
            each ->
                seen.add(
                    Arrays.asList(
                        each.getClass(),
                        targetOf(each),
                        Objects.requireNonNullElse(
                            Scoping.of(each, linker.elements), Scoping.UNSCOPED))))
        .map(each -> linker.resolve(each.getKey()))
        .toList();
  }

  private static @Nullable Object targetOf(Binding<?> binding) {
    if (binding instanceof InstanceBinding<?> given) {
      return given.getInstance();
    }
    if (binding instanceof LinkedKeyBinding<?> linked) {
      return linked.getLinkedKey();
    }
    if (binding instanceof ProviderKeyBinding<?> provider) {
      return provider.getProviderKey();
    }
    if (binding instanceof ProviderInstanceBinding<?> provided) {
      return ModuleElements.providerOf(provided);
    }
    return binding instanceof ConstructorBinding<?> constructed
        ? constructed.getConstructor()
        : null;
  }

  private static void gather(
      ResolvedBinding binding, List<ResolvedBinding> elements, Function<List<?>, Object> collect) {
    List<Step.Input> inputs =
        elements.stream()
            .<Step.Input>map(each -> new Step.BindingInput(each, /* nullable= */ false))
            .toList();
    binding.steps =
        List.of(
            Step.applying(
                values -> collect.apply((List<?>) requireNonNull(values)),
                new Step.ListInput(inputs)));
  }

  private static void constant(
      ResolvedBinding binding, Object value, List<ResolvedBinding> reached) {
    binding.steps =
        List.of(Step.applying(Function.identity(), new Step.ConstantInput(value, reached)));
  }
}
