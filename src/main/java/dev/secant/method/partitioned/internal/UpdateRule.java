package dev.secant.method.partitioned.internal;

import dev.secant.method.partitioned.ElementUpdate;

/**
 * The constants of {@link ElementUpdate}, and PSB. A new public one would break users' switches.
 */
public enum UpdateRule {
  BFGS,
  DFP,
  BFGS_OR_SR1,
  PSB;

  public static UpdateRule of(ElementUpdate update) {
    return valueOf(update.name());
  }
}
