package dev.secant.io.internal;

import dev.secant.io.internal.Fault.Remedy;
import java.util.ArrayList;
import java.util.List;

/**
 * What the stages of reading one table have in common.
 *
 * @param text the file's text; empty for a workbook
 * @param remarks the decisions so far that the user is told of
 */
record Reading(Source source, Format format, String text, char separator, List<String> remarks) {
  Reading(Source source, Format format, String text, char separator) {
    this(source, format, text, separator, new ArrayList<>());
  }

  /** Whether runs of spaces separate the cells. */
  boolean spaced() {
    return separator == ' ';
  }

  Fault fault(Line line, String cause, Remedy... remedies) {
    return source.fault(line.number(), cause, remedies);
  }

  /** Adds a remark, in which %s stands for the subject. */
  void remark(String sentence, Object subject) {
    remarks.add(sentence.replace("%s", subject.toString()));
  }
}
