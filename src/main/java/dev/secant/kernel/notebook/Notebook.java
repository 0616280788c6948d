package dev.secant.kernel.notebook;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import dev.secant.kernel.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A notebook, read leniently and held as valid nbformat 4.5. Only skipped cells keep their outputs.
 */
public final class Notebook {
  /** One cell. {@code json} is the notebook's own object. */
  public record Cell(JsonObject json) {
    public boolean isCode() {
      return type().equals("code");
    }

    public boolean isMarkdown() {
      return type().equals("markdown");
    }

    String type() {
      return Json.text(json, "cell_type");
    }

    public String source() {
      return Json.text(json, "source");
    }

    /** Whether Jupyter shows this cell with its source collapsed. */
    public boolean isFolded() {
      JsonObject jupyter = Json.object(Json.object(json, "metadata"), "jupyter");
      return new JsonPrimitive(true).equals(jupyter.get("source_hidden"));
    }

    /** Whether a run leaves this cell as it is, as nbclient does. */
    boolean isSkipped() {
      return hasTag("skip-execution");
    }

    boolean hasTag(String tag) {
      return Json.list(Json.object(json, "metadata"), "tags").contains(new JsonPrimitive(tag));
    }
  }

  private final String name;
  private final JsonObject metadata;
  private final List<Cell> cells = new ArrayList<>();

  public static Notebook read(Path file, Consumer<String> notes) throws IOException {
    return new Notebook(String.valueOf(file.getFileName()), SourceText.read(file, notes));
  }

  public Notebook(String fileName, String text) {
    name = fileName;
    // VS Code saves a new notebook as an empty file.
    JsonObject root = parse(text.isBlank() ? "{\"cells\": []}" : text);
    metadata = Json.object(root, "metadata");
    requireJava();
    metadata.add(
        "kernelspec",
        Json.of(Map.of("display_name", "Secant", "language", "java", "name", "secant")));
    metadata.add(
        "language_info",
        Json.of(
            Map.of(
                "codemirror_mode", "java",
                "file_extension", ".jshell",
                "mimetype", "text/x-java-source",
                "name", "Java",
                "pygments_lexer", "java")));
    Set<String> ids = new HashSet<>();
    for (JsonElement cell : Json.list(root, "cells")) {
      cells.add(normalize(cell, cells.size() + 1, ids));
    }
  }

  /** The file name without its extension. */
  public String stem() {
    return stem(name);
  }

  public static String stem(String fileName) {
    return fileName.replaceFirst("\\.[^.]*$", "");
  }

  /** The heading under which the index lists one of Secant's own notebooks; empty for others. */
  public String group() {
    return Json.text(Json.object(metadata, "secant"), "group");
  }

  public List<Cell> cells() {
    return cells;
  }

  public String toJson() {
    JsonObject root = new JsonObject();
    root.add("cells", Json.of(cells.stream().map(Cell::json).toList()));
    root.add("metadata", metadata);
    root.addProperty("nbformat", 4);
    root.addProperty("nbformat_minor", 5);
    return Json.print(root);
  }

  private JsonObject parse(String text) {
    if (Pattern.compile("(?m)^<<<<<<< ").matcher(text).find()) {
      throw new Refusal(name + " holds the marks of a merge conflict. Resolve it first.");
    }
    JsonElement parsed;
    try {
      parsed = Json.parse(text);
    } catch (JsonParseException e) {
      Matcher where = Pattern.compile("line \\d+ column \\d+").matcher(e.toString());
      throw new Refusal(
          name
              + " is not a notebook: its JSON is broken or cut short"
              + (where.find() ? " at " + where.group() : "")
              + ". A plain script needs the extension .jsh.");
    }
    if (parsed instanceof JsonObject root && root.get("cells") instanceof JsonArray) {
      return root;
    }
    if (parsed instanceof JsonObject root && root.has("worksheets")) {
      throw new Refusal(
          name + " is in nbformat 3. Open and save it in Jupyter to convert it to nbformat 4.");
    }
    throw new Refusal(name + " is not a notebook: it has no list of cells.");
  }

  private void requireJava() {
    String language = Json.text(Json.object(metadata, "kernelspec"), "language");
    if (language.isEmpty()) {
      language = Json.text(Json.object(metadata, "language_info"), "name");
    }
    // VS Code writes "plaintext" until a kernel has been picked.
    if (!language.strip().matches("(?i)|java|jshell|plaintext")) {
      throw new Refusal(
          name
              + " is a notebook for "
              + language
              + ". If its cells are Java, change its kernel to Secant and save it.");
    }
  }

  private Cell normalize(JsonElement element, int number, Set<String> ids) {
    if (!(element instanceof JsonObject given)
        || !Json.text(given, "cell_type").matches("code|markdown|raw")) {
      throw new Refusal(name + ": cell " + number + " is not of type code, markdown or raw.");
    }
    String id = Json.text(given, "id");
    for (int k = number; !id.matches("[\\w-]{1,64}") || !ids.add(id); k++) {
      id = "cell-" + k;
    }
    JsonObject cellMetadata = Json.object(given, "metadata");
    cellMetadata.remove("execution"); // JupyterLab's timestamps
    cellMetadata.remove("ExecuteTime"); // those of other editors
    JsonObject json = new JsonObject();
    json.addProperty("cell_type", Json.text(given, "cell_type"));
    json.addProperty("id", id);
    json.add("metadata", cellMetadata);
    json.add("source", Json.lines(SourceText.unixLines(Json.text(given, "source"))));
    Cell cell = new Cell(json);
    if (cell.isCode()) {
      boolean counted =
          cell.isSkipped()
              && given.get("execution_count") instanceof JsonPrimitive count
              && count.isNumber();
      json.add("execution_count", counted ? given.get("execution_count") : JsonNull.INSTANCE);
      JsonArray outputs = new JsonArray();
      if (cell.isSkipped()) {
        Json.list(given, "outputs").asList().stream()
            .filter(JsonElement::isJsonObject)
            .forEach(outputs::add);
      }
      json.add("outputs", outputs);
    } else if (given.get("attachments") instanceof JsonObject attachments) {
      json.add("attachments", attachments);
    }
    return cell;
  }
}
