package dev.tenon.endpoints.internal.json;

import java.io.File;
import java.nio.file.Path;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/**
 * Refuses to write a {@code Path} or a {@code File}, which would show its place on the server.
 * {@code build()} finds those that are declared; this also stops one that is declared as {@code
 * Object}. An application's own serializer replaces it.
 */
public final class ServerPathSerializer extends StdScalarSerializer<Object> {
  public static final String FIX =
      "To send a file's content, return Download.in(folder, name). To send its name, use a String.";

  private ServerPathSerializer() {
    super(Object.class);
  }

  static SimpleModule module() {
    ServerPathSerializer refusal = new ServerPathSerializer();
    return new SimpleModule("ServerPaths")
        .addSerializer(Path.class, refusal)
        .addSerializer(File.class, refusal)
        .addKeySerializer(Path.class, refusal)
        .addKeySerializer(File.class, refusal);
  }

  @Override
  public void serialize(Object value, JsonGenerator out, SerializationContext context) {
    context.reportMappingProblem("A Path or a File would show its place on the server. " + FIX);
  }
}
