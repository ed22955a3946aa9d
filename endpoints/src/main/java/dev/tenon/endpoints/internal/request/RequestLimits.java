package dev.tenon.endpoints.internal.request;

/**
 * What is accepted of a request. Sizes are in bytes.
 *
 * @param body a body that is held in memory
 * @param upload a whole multipart form
 * @param strict whether a required form field that is empty counts as missing
 */
public record RequestLimits(int body, long upload, boolean strict) {}
