package dev.tenon.endpoints.internal.events;

/** The data of an {@code Event} that is a comment or a retry time: whole lines of the stream. */
public record ControlLines(String lines) {}
