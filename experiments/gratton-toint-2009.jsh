// The 427 runs of Tables 4.2 and 6.3 to 6.9 of Gratton and Toint (2009). From the repository's root:
//
//     ./secant run --paper-size experiments/gratton-toint-2009.jsh
//
// Stop it at any time; the same command takes up where it was. Its file is the one that
// GrattonToint.recorded() reads from the jar. Delete the file to record afresh.
// Without --paper-size it uses small grids and saves nothing.
var runs = paperSize()
    ? GrattonToint.runs(GrattonToint.CASES).checkpoint("src/main/resources/dev/secant/papers/grattontoint/internal/recorded.csv")
    : GrattonToint.runs(GrattonToint.smallCases());
System.out.println(runs.observe(System.out::println).run());
