// The 427 runs of Tables 4.2 and 6.3 to 6.9 of Gratton and Toint (2009). From the repository's root:
//
//     ./secant run --paper-size experiments/gratton-toint-2009.jsh
//
// Stop it at any time; the same command takes up where it was. Its file is the one that
// GrattonToint.recorded() reads from the jar. Delete the file to record afresh: the commit and the
// platform are then stored beside it, in recorded.properties.
// Without --paper-size it uses small grids and saves nothing.
import dev.secant.papers.grattontoint.internal.Provenance;

String git(String arguments) throws Exception {
    var process = new ProcessBuilder(("git " + arguments).split(" ")).start();
    String output = new String(process.getInputStream().readAllBytes()).strip();
    if (process.waitFor() != 0) throw new IllegalStateException("A record names its commit, so run this in a clone.");
    return output;
}

var runs = GrattonToint.runs(paperSize() ? GrattonToint.CASES : GrattonToint.smallCases());
if (paperSize()) {
    var file = Path.of("src/main/resources/dev/secant/papers/grattontoint/internal/recorded.csv");
    String changes = git("status --porcelain -- src/main/java").isEmpty() ? "" : " plus uncommitted changes";
    Provenance.current(git("rev-parse --short HEAD") + changes).storeBeside(file);
    runs = runs.checkpoint(file);
}
System.out.println(runs.observe(System.out::println).run());
