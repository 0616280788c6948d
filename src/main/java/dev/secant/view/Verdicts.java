package dev.secant.view;

import dev.secant.view.internal.Numbers;
import dev.secant.view.internal.Tables;
import java.util.ArrayList;
import java.util.List;
import tech.tablesaw.api.Table;

/** Claims, each with the evidence computed for it and whether it holds. Immutable. */
public final class Verdicts {
  /** One claim. */
  public static final class Claim {
    private final String statement;
    private final String evidence;
    private final boolean holds;

    private Claim(String statement, String evidence, boolean holds) {
      this.statement = statement;
      this.evidence = evidence;
      this.holds = holds;
    }

    /** What is claimed. */
    public String statement() {
      return statement;
    }

    /** The computed figures that decide it. */
    public String evidence() {
      return evidence;
    }

    /** Whether the evidence supports it. */
    public boolean holds() {
      return holds;
    }

    @Override
    public String toString() {
      return statement + (holds ? " (holds): " : " (does not hold): ") + evidence;
    }
  }

  private final String title;
  private final List<Claim> claims;

  private Verdicts(String title, List<Claim> claims) {
    this.title = title;
    this.claims = List.copyOf(claims);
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

  /** The title. */
  public String title() {
    return title;
  }

  /** The claims in order. */
  public List<Claim> claims() {
    return claims;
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

  /** The count in one line. */
  @Override
  public String toString() {
    return holding() + " of " + Numbers.count(claims.size(), "claim") + " borne out";
  }
}
