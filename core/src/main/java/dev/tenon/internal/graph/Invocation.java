package dev.tenon.internal.graph;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Member;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constructor, method, field setter or factory, with what it is passed.
 *
 * @param handle takes the arguments; for an injected member, the instance comes first
 * @param member null for a factory
 * @param async whether the result is a stage of the value
 */
public record Invocation(
    MethodHandle handle, List<Link> arguments, @Nullable Member member, boolean async) {}
