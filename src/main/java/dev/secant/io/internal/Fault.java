package dev.secant.io.internal;

import dev.secant.io.TableFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A refusal to read a file, with the options that may settle it. */
final class Fault extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Trying advice reads the file again, so the trials together read about this many bytes. */
  private static final long TRIAL_BYTES = 40 << 20;

  private static final int MOST_TRIALS = 24;

  /** A change to a format. */
  interface Remedy extends UnaryOperator<TableFormat> {}

  private final transient List<Remedy> remedies;
  private int trialsLeft;

  Fault(String message, List<Remedy> remedies) {
    super(message);
    this.remedies = remedies;
  }

  /**
   * The refusal as the user sees it. Each remedy is tried first, and extended if it leads to
   * another refusal, so that the advice is a whole format with which the file can be read.
   */
  IllegalArgumentException advised(
      TableFormat given, Function<TableFormat, FileTable> reader, long bytes) {
    List<String> formats = new ArrayList<>();
    for (Remedy remedy : remedies) {
      trialsLeft = (int) Math.min(MOST_TRIALS, TRIAL_BYTES / (remedies.size() * (bytes + 1)));
      TableFormat next = remedy.apply(given);
      (trialsLeft == 0 ? Optional.of(next) : completed(next, reader))
          .map(format -> format.toString().substring(TableFormat.detected().toString().length()))
          .filter(format -> !formats.contains(format))
          .ifPresent(formats::add);
    }
    String advice = remedies.isEmpty() ? "" : " Correct the file.";
    if (!formats.isEmpty()) {
      advice = " Settle it with readTable(path, tableFormat()" + formats.remove(0) + ")";
      advice += (formats.isEmpty() ? "" : ", or with " + String.join(" or ", formats)) + ".";
    }
    return new IllegalArgumentException(getMessage() + advice);
  }

  private Optional<TableFormat> completed(
      TableFormat format, Function<TableFormat, FileTable> reader) {
    if (trialsLeft-- <= 0) {
      return Optional.empty();
    }
    try {
      return Optional.of(reader.apply(format)).map(table -> format);
    } catch (Fault next) {
      for (Remedy remedy : next.remedies) {
        TableFormat longer = remedy.apply(format);
        Optional<TableFormat> found = completed(longer, reader);
        if (found.isPresent()) {
          return found;
        }
      }
      return Optional.empty();
    }
  }
}
