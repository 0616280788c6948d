/* liblbfgs on x'Ax/2 - b'x with the five-point matrix A, until no partial derivative exceeds
 * TOLERANCE or SECONDS have passed: lbfgs_poisson SIDE MEMORY TOLERANCE SECONDS FILE
 * The file holds the start and then b, as native doubles.
 * Prints seconds, iterations, the largest partial derivative and the value. */
#include <lbfgs.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static int side, iterations;
static double tolerance, deadline, largest, *b, *zeros;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double energy(void *unused, const double *x, double *g, int n, double step) {
    double f = 0;
    for (int j = 0; j < side; j++) {
        const double *row = x + j * side, *load = b + j * side;
        const double *below = j > 0 ? row - side : zeros, *above = j < side - 1 ? row + side : zeros;
        double *out = g + j * side;
        for (int i = 0; i < side; i++) out[i] = 4 * row[i] - below[i] - above[i] - load[i];
        for (int i = 1; i < side; i++) out[i] -= row[i - 1];
        for (int i = 0; i < side - 1; i++) out[i] -= row[i + 1];
        for (int i = 0; i < side; i++) f += row[i] * (out[i] - load[i]);
    }
    return f / 2;
}

static int progress(void *unused, const double *x, const double *g, double f, double xnorm,
                    double gnorm, double step, int n, int k, int trials) {
    double most = 0;
    for (int i = 0; i < n; i++) most = fabs(g[i]) > most ? fabs(g[i]) : most;
    largest = most;
    iterations = k;
    return largest <= tolerance || now() > deadline;
}

int main(int argc, char **argv) {
    side = atoi(argv[1]);
    size_t n = (size_t) side * side;
    double f, *x = lbfgs_malloc(n);
    b = lbfgs_malloc(n);
    zeros = calloc(side, sizeof *zeros);
    FILE *file = fopen(argv[5], "rb");
    if (!file || fread(x, sizeof *x, n, file) != n || fread(b, sizeof *b, n, file) != n) return 1;
    lbfgs_parameter_t p;
    lbfgs_parameter_init(&p);
    p.m = atoi(argv[2]);
    p.epsilon = 0;
    tolerance = atof(argv[3]);
    double start = now();
    deadline = start + atof(argv[4]);
    lbfgs(n, x, &f, energy, progress, NULL, &p);
    printf("%.6f %d %.6g %.10g\n", now() - start, iterations, largest, f);
    return 0;
}
