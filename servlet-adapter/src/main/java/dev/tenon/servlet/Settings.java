package dev.tenon.servlet;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link ServletModule}, as they were when it was installed. */
record Settings(
    IntPredicate failedStatus, @Nullable Executor executor, int capacity, Duration drainTimeout) {}
