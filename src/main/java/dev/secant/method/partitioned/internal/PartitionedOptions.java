package dev.secant.method.partitioned.internal;

import dev.secant.method.partitioned.Partitioned.Initial;
import dev.secant.method.step.internal.globalization.StepOptions;
import dev.secant.run.internal.Copyable;
import org.jspecify.annotations.Nullable;

/** The settings of partitioned updates. */
public final class PartitionedOptions extends Copyable<PartitionedOptions> {
  public UpdateRule update = UpdateRule.BFGS_OR_SR1;
  public Initial initial = Initial.PROJECTOR;
  public boolean scaled = true;
  public StepOptions step = StepOptions.STANDARD;
  public @Nullable String name;
}
