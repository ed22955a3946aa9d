package dev.tenon.internal.plan;

import dev.tenon.internal.bytecode.MethodRef;
import dev.tenon.internal.runtime.AbstractContainer;
import dev.tenon.internal.runtime.CollectionValues;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InjectedProvider;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeSlots;
import dev.tenon.internal.runtime.TeardownOwner;
import java.lang.reflect.Field;
import java.util.Optional;

/** Names all that compiled plans use of the runtime. */
final class RuntimeMethods {
  static final MethodRef RUN = MethodRef.of(Plan.class, "run");
  static final MethodRef READ = MethodRef.of(ScopeSlots.class, "read");
  static final MethodRef NODE_OF = MethodRef.of(ScopeSlots.class, "nodeOf");
  static final MethodRef CLAIM = MethodRef.of(ScopeSlots.class, "claim");
  static final MethodRef CLAIM_CONFINED = MethodRef.of(ScopeSlots.class, "claimConfined");
  static final MethodRef PUBLISH = MethodRef.of(ScopeSlots.class, "publish");
  static final MethodRef RELEASE = MethodRef.of(ScopeSlots.class, "release");

  static final MethodRef BEGIN = MethodRef.of(InstanceOwnership.class, "begin");
  static final MethodRef SHARE_SCOPE = MethodRef.of(InstanceOwnership.class, "shareScope");
  static final MethodRef ACCEPT_RESULT = MethodRef.of(InstanceOwnership.class, "acceptResult");
  static final MethodRef AWAIT_STAGE = MethodRef.of(InstanceOwnership.class, "awaitStage");
  static final MethodRef REGISTER = MethodRef.of(InstanceOwnership.class, "register");
  static final MethodRef IS_OF_CLASS = MethodRef.of(InstanceOwnership.class, "isOfClass");
  static final MethodRef REGISTER_HOOKS = MethodRef.of(InstanceOwnership.class, "registerHooks");
  static final MethodRef REGISTER_CONSTRUCTED =
      MethodRef.of(InstanceOwnership.class, "registerConstructed");
  static final MethodRef REGISTER_RETURNED =
      MethodRef.of(InstanceOwnership.class, "registerReturned");
  static final MethodRef REGISTER_FAILED = MethodRef.of(InstanceOwnership.class, "registerFailed");
  static final MethodRef UNCHECKED = MethodRef.of(InstanceOwnership.class, "unchecked");
  static final MethodRef IS_CLOSING = MethodRef.of(AbstractContainer.class, "isClosing");
  static final MethodRef PROVIDER = MethodRef.of(InjectedProvider.Target.class, "providerFor");
  static final MethodRef LIST = MethodRef.of(CollectionValues.class, "list");
  static final MethodRef MAP = MethodRef.of(CollectionValues.class, "map");
  static final MethodRef PRESENT = MethodRef.of(Optional.class, "of");
  static final MethodRef MAYBE = MethodRef.of(Optional.class, "ofNullable");
  static final Field CELLS = field(DefaultScope.class, "cells");
  static final Field RESERVATIONS_CANCELLED = field(DefaultScope.class, "reservationsCancelled");
  static final Field STRANDED = field(TeardownOwner.class, "stranded");

  private RuntimeMethods() {}

  private static Field field(Class<?> owner, String name) {
    try {
      return owner.getField(name);
    } catch (NoSuchFieldException e) {
      throw new LinkageError(name, e);
    }
  }
}
