package dev.tenon.endpoints.internal.json;

import com.fasterxml.jackson.annotation.ObjectIdGenerator;
import com.fasterxml.jackson.annotation.ObjectIdResolver;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.FormatSchema;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.InjectableValues;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.DeserializationContexts;
import tools.jackson.databind.deser.ContextualKeyDeserializer;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerCache;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.NullValueProvider;
import tools.jackson.databind.deser.ReadableObjectId;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.type.CollectionType;

/**
 * Refuses a body whose set elements, map keys or object IDs share hash codes so often that storing
 * them would take quadratic time. A hash table searches equal hash codes one by one unless the keys
 * are comparable, and a client can choose records, lists or strings that all collide.
 */
public final class HashCollisionLimit {
  /** Comparisons that each entry may cost, which ordinary hash codes stay under. */
  private static final int FREE_PER_ENTRY = 64;

  /** Further comparisons for one body: enough for 1,000 entries with one hash code. */
  private static final int BUDGET = 500_000;

  /** A hash table sorts these where they collide. */
  private static final Set<Class<?>> SORTED =
      Set.of(String.class, Integer.class, Long.class, UUID.class);

  private HashCollisionLimit() {}

  private static final class LimitExceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  public static boolean caused(Throwable failure) {
    return failure instanceof LimitExceeded
        || (failure.getCause() != null && caused(failure.getCause()));
  }

  /** The hash codes in one table. */
  private static final class Counter {
    private final Context body;
    private final Map<Integer, Integer> counts = new HashMap<>();
    private int entries;

    Counter(Context body) {
      this.body = body;
    }

    /**
     * Charges for storing {@code key}, and returns its hash code; null while the table is small.
     */
    @Nullable Integer charge(@Nullable Object key) {
      if (++entries <= FREE_PER_ENTRY) {
        return null;
      }
      Integer hash = Objects.hashCode(key);
      body.spent += Math.max(0, counts.getOrDefault(hash, 0) - FREE_PER_ENTRY);
      if (body.spent > BUDGET) {
        throw new LimitExceeded();
      }
      return hash;
    }

    void stored(@Nullable Integer hash) {
      if (hash != null) {
        counts.merge(hash, 1, Integer::sum);
      }
    }
  }

  /** Gives each body a context that holds its budget. */
  static final class Contexts extends DeserializationContexts.DefaultImpl {
    private static final long serialVersionUID = 1L;

    Contexts() {}

    private Contexts(
        TokenStreamFactory streams, DeserializerFactory factory, DeserializerCache cache) {
      super(streams, factory, cache);
    }

    @Override
    public DeserializationContexts forMapper(
        Object mapper,
        TokenStreamFactory streams,
        DeserializerFactory factory,
        DeserializerCache cache) {
      return new Contexts(streams, factory, cache);
    }

    @Override
    public DeserializationContextExt createContext(
        DeserializationConfig config, FormatSchema schema, InjectableValues values) {
      return new Context(_streamFactory, _deserializerFactory, _cache, config, schema, values);
    }
  }

  @SuppressWarnings("unchecked") // Jackson's own readTree, which this class inherits.
  private static final class Context extends DeserializationContextExt {
    long spent;

    private @Nullable Counter ids;

    // One count for all of a body's maps, as Jackson does not say which one a key is for.
    private @Nullable Counter keys;
    private @Nullable Set<String> keyTexts;

    Context(
        TokenStreamFactory streams,
        DeserializerFactory factory,
        DeserializerCache cache,
        DeserializationConfig config,
        FormatSchema schema,
        InjectableValues values) {
      super(streams, factory, cache, config, schema, values);
    }

    @Override
    public ReadableObjectId findObjectId(
        Object id, ObjectIdGenerator<?> generator, ObjectIdResolver resolver) {
      if (ids == null) {
        ids = new Counter(this);
      }
      Integer hash = ids.charge(id);
      int before = _objectIds == null ? 0 : _objectIds.size();
      ReadableObjectId found = super.findObjectId(id, generator, resolver);
      if (_objectIds != null && _objectIds.size() > before) {
        ids.stored(hash);
      }
      return found;
    }

    void countKey(String text, Object key) {
      if (keys == null || keyTexts == null) {
        keys = new Counter(this);
        keyTexts = new HashSet<>();
      }
      Integer hash = keys.charge(key);
      keys.stored(keyTexts.add(text) ? hash : null);
    }
  }

  static SimpleModule module() {
    return new SimpleModule("HashCollisions")
        .setDeserializerModifier(
            new ValueDeserializerModifier() {
              private static final long serialVersionUID = 1L;

              @Override
              public ValueDeserializer<?> modifyCollectionDeserializer(
                  DeserializationConfig config,
                  CollectionType type,
                  BeanDescription.Supplier description,
                  ValueDeserializer<?> reader) {
                boolean hashed =
                    type.isTypeOrSubTypeOf(Set.class)
                        && !type.isTypeOrSubTypeOf(SortedSet.class)
                        && !SORTED.contains(type.getContentType().getRawClass());
                return hashed && reader.getClass() == CollectionDeserializer.class
                    ? new SetReader((CollectionDeserializer) reader)
                    : reader;
              }

              @Override
              public KeyDeserializer modifyKeyDeserializer(
                  DeserializationConfig config, JavaType type, KeyDeserializer reader) {
                return type.isJavaLangObject()
                        || type.isEnumType()
                        || SORTED.contains(type.getRawClass())
                    ? reader
                    : new KeyReader(reader);
              }
            });
  }

  private static final class KeyReader extends KeyDeserializer
      implements ContextualKeyDeserializer {
    private final KeyDeserializer standard;

    KeyReader(KeyDeserializer standard) {
      this.standard = standard;
    }

    @Override
    public void resolve(DeserializationContext context) {
      standard.resolve(context);
    }

    @Override
    public KeyDeserializer createContextual(DeserializationContext context, BeanProperty property) {
      return standard instanceof ContextualKeyDeserializer contextual
          ? new KeyReader(contextual.createContextual(context, property))
          : this;
    }

    @Override
    public Object deserializeKey(String text, DeserializationContext context) {
      Object key = standard.deserializeKey(text, context);
      if (context instanceof Context body) {
        body.countKey(text, key);
      }
      return key;
    }
  }

  private static final class SetReader extends CollectionDeserializer {
    SetReader(CollectionDeserializer standard) {
      super(standard);
    }

    @Override
    protected CollectionDeserializer withResolved(
        ValueDeserializer<?> delegate,
        ValueDeserializer<?> elements,
        TypeDeserializer tags,
        NullValueProvider nulls,
        Boolean unwrapSingle) {
      return new SetReader(super.withResolved(delegate, elements, tags, nulls, unwrapSingle));
    }

    @Override
    protected Collection<Object> _deserializeFromArray(
        JsonParser parser, DeserializationContext context, Collection<Object> set) {
      // Elements with IDs may be added after the array has ended; the IDs are counted instead.
      if (!(context instanceof Context body)
          || _valueDeserializer.getObjectIdReader(context) != null) {
        return super._deserializeFromArray(parser, context, set);
      }

      Counter counter = new Counter(body);
      super._deserializeFromArray(
          parser,
          context,
          new AbstractCollection<>() {
            @Override
            public boolean add(Object element) {
              Integer hash = counter.charge(element);
              boolean added = set.add(element);
              counter.stored(added ? hash : null);
              return added;
            }

            @Override
            public Iterator<Object> iterator() {
              return set.iterator();
            }

            @Override
            public int size() {
              return set.size();
            }
          });
      return set;
    }
  }
}
