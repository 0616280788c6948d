package dev.secant.view.internal;

import dev.secant.view.Verdicts;
import dev.secant.view.internal.Sheet.Cell;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** Claims beside their evidence and verdicts. */
final class VerdictsDisplay implements Display<Verdicts> {
  @Override
  public Class<Verdicts> type() {
    return Verdicts.class;
  }

  @Override
  public Map<String, String> show(Verdicts verdicts) {
    Sheet sheet =
        new Sheet().header(Cell.text("claim"), Cell.text("evidence"), Cell.text("verdict"));
    String style = "max-width:30em;vertical-align:top;border-top:" + Html.RULE + ";";
    for (Verdicts.Claim claim : verdicts.claims()) {
      Cell verdict =
          claim.holds()
              ? Cell.badge("✓ holds", Tone.GOOD)
              : Cell.badge("✗ does not hold", Tone.BAD);
      sheet.row(
          Cell.text(claim.statement()).styled(style),
          Cell.text(claim.evidence()).styled(style),
          verdict.styled(style));
    }
    String count =
        verdicts.holding()
            + " of "
            + Numbers.count(verdicts.claims().size(), "claim")
            + " borne out";
    return Card.plain().heading(verdicts.title(), count).sheet(sheet).bundle();
  }

  @Override
  public Optional<Table> table(Verdicts verdicts) {
    return Optional.of(verdicts.table());
  }
}
