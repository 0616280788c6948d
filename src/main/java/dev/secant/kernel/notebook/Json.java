package dev.secant.kernel.notebook;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonWriter;
import java.io.StringWriter;
import java.util.TreeSet;

/** Reads JSON, and writes it as Jupyter does. */
public final class Json {
  private static final Gson GSON =
      new GsonBuilder().disableHtmlEscaping().serializeNulls().create();

  private Json() {}

  public static JsonElement parse(String text) {
    return JsonParser.parseString(text);
  }

  public static JsonElement of(Object value) {
    return GSON.toJsonTree(value);
  }

  /** Sorted keys and one space a level, so that saving in Jupyter changes no line. */
  public static String print(JsonElement value) {
    StringWriter text = new StringWriter();
    JsonWriter writer = new JsonWriter(text);
    writer.setIndent(" ");
    GSON.toJson(sorted(value), writer);
    return text + "\n";
  }

  /** The member that is a string or a list of lines, as one string; empty if it is absent. */
  public static String text(JsonObject owner, String key) {
    JsonElement value = owner.get(key);
    if (value == null || value.isJsonNull()) {
      return "";
    }
    if (value instanceof JsonArray lines) {
      StringBuilder text = new StringBuilder();
      lines.forEach(line -> text.append(line.isJsonPrimitive() ? line.getAsString() : line));
      return text.toString();
    }
    return value.isJsonPrimitive() ? value.getAsString() : value.toString();
  }

  /** The member that is an object; an empty one if it is absent. */
  public static JsonObject object(JsonObject owner, String key) {
    return owner.get(key) instanceof JsonObject member ? member : new JsonObject();
  }

  /** The member that is a list; an empty one if it is absent. */
  public static JsonArray list(JsonObject owner, String key) {
    return owner.get(key) instanceof JsonArray member ? member : new JsonArray();
  }

  /** A text as a list of lines, each with its newline. */
  static JsonArray lines(String text) {
    JsonArray lines = new JsonArray();
    for (int start = 0; start < text.length(); ) {
      int newline = text.indexOf('\n', start);
      int end = newline < 0 ? text.length() : newline + 1;
      lines.add(text.substring(start, end));
      start = end;
    }
    return lines;
  }

  private static JsonElement sorted(JsonElement value) {
    if (value instanceof JsonObject object) {
      JsonObject copy = new JsonObject();
      new TreeSet<>(object.keySet()).forEach(key -> copy.add(key, sorted(object.get(key))));
      return copy;
    }
    if (value instanceof JsonArray array) {
      JsonArray copy = new JsonArray();
      array.forEach(item -> copy.add(sorted(item)));
      return copy;
    }
    return value;
  }
}
