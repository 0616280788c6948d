package dev.secant.view.internal;

import dev.secant.dsl.Analysis;
import java.util.Map;
import java.util.Optional;
import tech.tablesaw.api.Table;

/** An assimilation: its cost beside the expected one, and in a twin experiment its errors. */
final class AnalysisDisplay implements Display<Analysis> {
  @Override
  public Class<Analysis> type() {
    return Analysis.class;
  }

  @Override
  public Map<String, String> show(Analysis analysis) {
    Card card = ResultCards.work(ResultCards.opening(analysis), analysis, "cost J");
    int count = analysis.assimilation().observations().size();
    card.paragraph("analysis = " + Numbers.vector(analysis.state(), 6));
    card.paragraph(
        "For "
            + Numbers.count(count, "observation")
            + " with the stated errors, the least cost should be "
            + Numbers.format(count / 2.0)
            + " ± "
            + Numbers.format(Math.sqrt(count / 2.0), 2)
            + ".");
    if (analysis.assimilation().truth().isPresent()) {
      card.figures(
          "background error",
          Numbers.format(analysis.backgroundError(), 3),
          "analysis error",
          Numbers.format(analysis.error(), 3));
    }
    return ResultCards.closing(card, analysis).bundle();
  }

  @Override
  public Optional<Table> table(Analysis analysis) {
    return Optional.of(Analyses.states(analysis, 0));
  }
}
