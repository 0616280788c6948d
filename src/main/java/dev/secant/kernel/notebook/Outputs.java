package dev.secant.kernel.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.secant.kernel.jupyter.CellFailure;
import io.github.spencerpark.jupyter.kernel.DisplayStream;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects what cells print and display, as a Jupyter front end would, in nbformat's terms. */
final class Outputs extends DisplayStream {
  private static final int MAX_PRINTED_BYTES = 1 << 20;

  private final Map<String, List<JsonObject>> displaysById = new HashMap<>();
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private String printedTo = "stdout";
  private long printedInCell;
  private JsonArray outputs = new JsonArray();

  /** Directs what follows to the list of outputs of a cell. */
  synchronized void collectIn(JsonArray cellOutputs) {
    flush();
    outputs = cellOutputs;
    printedInCell = 0;
  }

  /** A stream that stands in for "stdout" or "stderr". */
  PrintStream stream(String name) {
    OutputStream sink =
        new OutputStream() {
          @Override
          public void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            print(name, bytes, offset, length);
          }
        };
    return new PrintStream(sink, true, UTF_8);
  }

  private synchronized void print(String name, byte[] bytes, int offset, int length) {
    long remaining = MAX_PRINTED_BYTES - printedInCell;
    printedInCell += length;
    if (remaining < 0) {
      return;
    }
    if (!name.equals(printedTo)) {
      flush();
      printedTo = name;
    }
    printed.write(bytes, offset, (int) Math.min(length, remaining));
    if (length > remaining) {
      printed.writeBytes("\n[The rest is left out: the cell printed over 1 MB.]\n".getBytes(UTF_8));
    }
  }

  synchronized void flush() {
    if (printed.size() > 0) {
      // A carriage return starts its line anew, so a progress bar leaves only its last state.
      String text = printed.toString(UTF_8).replace("\r\n", "\n").replaceAll("(?md)^.*\r(?=.)", "");
      printed.reset();
      JsonObject output = add("stream");
      output.addProperty("name", printedTo);
      output.add("text", Json.lines(text));
    }
  }

  @Override
  public boolean isAttached() {
    return true;
  }

  @Override
  public synchronized void display(DisplayData data) {
    flush();
    JsonObject output = add("display_data");
    fill(output, data);
    if (data.hasDisplayId()) {
      displaysById.computeIfAbsent(data.getDisplayId(), id -> new ArrayList<>()).add(output);
    }
  }

  @Override
  public synchronized void updateDisplay(DisplayData data) {
    displaysById.getOrDefault(data.getDisplayId(), List.of()).forEach(shown -> fill(shown, data));
  }

  synchronized void result(int count, DisplayData data) {
    flush();
    JsonObject output = add("execute_result");
    output.addProperty("execution_count", count);
    fill(output, data);
  }

  synchronized void error(CellFailure failure) {
    flush();
    JsonObject output = add("error");
    output.addProperty("ename", failure.name());
    output.addProperty("evalue", failure.message());
    output.add("traceback", Json.of(failure.traceback()));
  }

  private JsonObject add(String type) {
    JsonObject output = new JsonObject();
    output.addProperty("output_type", type);
    outputs.add(output);
    return output;
  }

  private static void fill(JsonObject output, DisplayData data) {
    JsonObject message = Json.of(data).getAsJsonObject();
    JsonObject bundle = Json.object(message, "data");
    for (Map.Entry<String, JsonElement> entry : bundle.entrySet()) {
      if (entry.getKey().matches("text/.*|image/svg\\+xml")) {
        entry.setValue(Json.lines(Json.text(bundle, entry.getKey())));
      }
    }
    output.add("data", bundle);
    output.add("metadata", Json.object(message, "metadata"));
  }
}
