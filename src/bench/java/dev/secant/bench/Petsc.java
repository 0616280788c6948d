package dev.secant.bench;

import java.util.ArrayList;
import java.util.List;

/** Builds and starts the peers that use PETSc. */
final class Petsc {
  private Petsc() {}

  /** Compiles a peer with further flags, and returns the program. */
  static String compile(String source, String... flags) {
    String all =
        Bench.output("pkg-config", "--cflags", "--libs", "PETSc") + " " + String.join(" ", flags);
    return Bench.compile("mpicc", source, all.strip().split("\\s+"));
  }

  /** The command for a program on two ranks, with MPI kept on the loopback interface. */
  static String[] onTwoRanks(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("env", "OMPI_MCA_btl=self,vader", "OMPI_MCA_oob_tcp_if_include=lo"));
    command.addAll(List.of("mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2", program));
    command.addAll(List.of(arguments));
    return command.toArray(String[]::new);
  }
}
