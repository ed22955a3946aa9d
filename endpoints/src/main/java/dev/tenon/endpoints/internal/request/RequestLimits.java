package dev.tenon.endpoints.internal.request;

/**
 * What is accepted of a request. Sizes are in bytes.
 *
 * @param body a body that is held in memory
 * @param upload a whole multipart form
 * @param strict whether JSON must be declared as such, and an empty required field is missing
 */
public record RequestLimits(int body, long upload, boolean strict) {}
