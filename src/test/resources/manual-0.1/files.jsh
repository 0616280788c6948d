var folder = Files.createTempDirectory("example");
var file = Files.writeString(folder.resolve("decay.txt"), """
    Decay of sample 7

    Time (s);Signal
    0;5,1
    1;n/a
    2;1,9D0
    """);
var decay = readTable(file);
double[] signal = decay.doubleColumn("Signal").asDoubleArray();   // 5.1, NaN, 1.9

var unclear = Files.writeString(folder.resolve("unclear.txt"), "t\ty\n0\t1,250\n1\t-999\n");
readTable(unclear, tableFormat().decimal(',').missing("-999"));

var mtx = Files.writeString(folder.resolve("a.mtx"), """
    %%MatrixMarket matrix coordinate real symmetric
    2 2 3
    1 1 4
    2 1 1
    2 2 3
    """);
var matrix = readMatrix(mtx);   // an EJML DMatrixSparseCSC, with both triangles

var best = minimize(objective("x, y", "(x - 1)^2 + (y - x)^4")).from(0, 0).run();
save(best, folder.resolve("point.csv"));
save(table(best), folder.resolve("history.csv"));
save(plot(best), folder.resolve("curve.svg"));
boolean exact = Arrays.equals(best.x(), readTable(folder.resolve("point.csv")).doubleColumn("value").asDoubleArray());
