package dev.tenon.internal.link;

import java.lang.annotation.Annotation;
import java.lang.reflect.Member;

/** A field or a method, with its own annotations and those of its Kotlin property. */
@SuppressWarnings("ArrayRecordComponent") // Reflection's arrays, which nothing changes.
record InjectedMember(Member member, Annotation[] annotations) {}
