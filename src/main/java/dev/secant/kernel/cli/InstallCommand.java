package dev.secant.kernel.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code secant install}. */
@Command(name = "install", description = "Register the kernel with Jupyter, as 'secant'.")
public final class InstallCommand implements Callable<Integer> {
  @Option(
      names = "--prefix",
      paramLabel = "DIR",
      description =
          "Register under DIR/share/jupyter, as for a virtual environment. Default: for this user.")
  private @Nullable Path prefix;

  @Mixin private Jvm jvm = new Jvm();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path data = prefix == null ? Registration.userData() : prefix.resolve("share/jupyter");
    System.out.println("Registered the kernel 'secant' in " + Registration.write(data, jvm));
    return 0;
  }
}
