#include <mpi.h>
#include <sys/resource.h>

/* The peak resident memory of all ranks together. Every rank has to call it. */
static double peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    double own = usage.ru_maxrss / 1024.0, all;
    MPI_Allreduce(&own, &all, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return all;
}
