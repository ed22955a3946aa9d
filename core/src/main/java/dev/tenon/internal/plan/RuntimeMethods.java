package dev.tenon.internal.plan;

import dev.tenon.internal.bytecode.MethodRef;
import dev.tenon.internal.runtime.DefaultScope;
import dev.tenon.internal.runtime.InstanceOwnership;
import dev.tenon.internal.runtime.Plan;
import dev.tenon.internal.runtime.ScopeSlots;
import java.util.Optional;

/** Every method that compiled plans call, besides their handles. */
final class RuntimeMethods {
  static final MethodRef PLAN = MethodRef.of(Plan.class, "call");
  static final MethodRef OP = MethodRef.of(Op.class, "run");

  static final MethodRef READ_FLAT = MethodRef.of(ScopeSlots.class, "readFlat");
  static final MethodRef READ_PAGED = MethodRef.of(ScopeSlots.class, "readPaged");
  static final MethodRef FILL_FLAT = MethodRef.of(ScopeSlots.class, "fillFlat");
  static final MethodRef CLAIM = MethodRef.of(DefaultScope.class, "claimOrMark");
  static final MethodRef FILL = MethodRef.of(DefaultScope.class, "fill");
  static final MethodRef RELEASE = MethodRef.of(DefaultScope.class, "release");

  static final MethodRef BEGIN = MethodRef.of(InstanceOwnership.class, "begin");
  static final MethodRef CHECKED = MethodRef.of(InstanceOwnership.class, "checked");
  static final MethodRef AWAITED = MethodRef.of(InstanceOwnership.class, "awaited");
  static final MethodRef SUCCEEDED = MethodRef.of(InstanceOwnership.class, "succeeded");
  static final MethodRef FAILED = MethodRef.of(InstanceOwnership.class, "failed");

  static final MethodRef PRESENT = MethodRef.of(Optional.class, "of");
  static final MethodRef MAYBE = MethodRef.of(Optional.class, "ofNullable");

  private RuntimeMethods() {}
}
