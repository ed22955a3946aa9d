package dev.tenon.servlet.internal.request;

import dev.tenon.servlet.internal.tasks.BackgroundTaskQueue;
import java.util.function.IntPredicate;

/** The settings of a {@code ServletModule}, as they were when it was installed. */
public record FilterSettings(IntPredicate failedStatus, BackgroundTaskQueue.Limits tasks) {}
