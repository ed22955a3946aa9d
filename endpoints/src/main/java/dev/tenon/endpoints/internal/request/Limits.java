package dev.tenon.endpoints.internal.request;

/**
 * How much of a request is read, in bytes.
 *
 * @param body a body that is held in memory, or one text field of a multipart form
 * @param upload a whole multipart form
 */
public record Limits(int body, long upload) {}
