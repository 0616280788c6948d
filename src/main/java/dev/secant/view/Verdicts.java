package dev.secant.view;

import dev.secant.view.internal.Tables;
import java.util.ArrayList;
import java.util.List;
import tech.tablesaw.api.Table;

/**
 * Claims, each with the evidence computed for it and whether it holds. Immutable.
 *
 * @param title whose claims these are
 * @param claims the claims in order
 */
public record Verdicts(String title, List<Claim> claims) {
  /**
   * One claim.
   *
   * @param statement what is claimed
   * @param evidence the computed figures that decide it
   * @param holds whether they bear it out
   */
  public record Claim(String statement, String evidence, boolean holds) {}

  /** Copies the claims. */
  public Verdicts {
    claims = List.copyOf(claims);
  }

  /** A list with no claims yet. */
  public static Verdicts of(String title) {
    return new Verdicts(title, List.of());
  }

  /** These claims and one more. */
  public Verdicts claim(String statement, String evidence, boolean holds) {
    List<Claim> more = new ArrayList<>(claims);
    more.add(new Claim(statement, evidence, holds));
    return new Verdicts(title, more);
  }

  /** The number of claims that hold. */
  public int holding() {
    return (int) claims.stream().filter(Claim::holds).count();
  }

  /** One row for each claim, with the columns claim, evidence and holds. */
  public Table table() {
    return Tables.of(
            "claim, evidence, holds", claims, c -> List.of(c.statement(), c.evidence(), c.holds()))
        .setName(title);
  }
}
