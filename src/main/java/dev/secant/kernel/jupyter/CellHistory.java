package dev.secant.kernel.jupyter;

import io.github.spencerpark.jupyter.kernel.history.HistoryEntry;
import io.github.spencerpark.jupyter.kernel.history.HistoryManager;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The cells of this session, for Jupyter's history_request. Earlier sessions are not stored. */
final class CellHistory implements HistoryManager {
  private static final int SESSION = 1;

  private final List<HistoryEntry> cells = new ArrayList<>();

  /** Records a cell with the plain text of its value, which is empty if it has none. */
  void add(int count, String code, String value) {
    cells.add(new HistoryEntry(SESSION, count, code, value));
  }

  /** Session 0 is the current one. The range excludes {@code stop}, and is open if that is 0. */
  @Override
  public List<HistoryEntry> lookupRange(int session, int start, int stop, Set<ResultFlag> flags) {
    List<HistoryEntry> range =
        cells.stream()
            .filter(cell -> session == 0 || session == SESSION)
            .filter(
                cell -> cell.getCellNumber() >= start && (stop <= 0 || cell.getCellNumber() < stop))
            .toList();
    return last(range, 0, flags);
  }

  @Override
  public List<HistoryEntry> lookupTail(int length, Set<ResultFlag> flags) {
    return last(cells, length, flags);
  }

  /** The pattern is a glob, with * and ?. */
  @Override
  public List<HistoryEntry> search(@Nullable String pattern, int length, Set<ResultFlag> flags) {
    String regex =
        (pattern == null ? "*" : pattern)
            .codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining());
    Pattern glob = Pattern.compile(regex, Pattern.DOTALL);
    Map<Object, HistoryEntry> found = new LinkedHashMap<>();
    for (HistoryEntry cell : cells) {
      if (glob.matcher(cell.getInput()).matches()) {
        Object key = flags.contains(ResultFlag.UNIQUE) ? cell.getInput() : cell;
        found.remove(key);
        found.put(key, cell);
      }
    }
    return last(List.copyOf(found.values()), length, flags);
  }

  /** The last entries, or all if {@code length} is 0, as it is when a request leaves it out. */
  private static List<HistoryEntry> last(
      List<HistoryEntry> entries, int length, Set<ResultFlag> flags) {
    return entries.stream()
        .skip(length <= 0 ? 0 : Math.max(0, entries.size() - length))
        .map(
            cell ->
                flags.contains(ResultFlag.INCLUDE_OUTPUT)
                    ? cell
                    : new HistoryEntry(SESSION, cell.getCellNumber(), cell.getInput()))
        .toList();
  }
}
