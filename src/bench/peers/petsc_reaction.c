/* PETSc Newton + geometric multigrid + grid sequencing, set as in petsc_surface.c, on
 *   -div(k grad u) = R exp(u),  k = 1 + A sin(6x) cos(4y),  u = 0 on the sides,
 * with the cheapest second-order scheme: five or seven points, and k from tables.
 * petsc_reaction -dimension D -amplitude A -rate R -snes_grid_sequence K
 * solves on (4 * 2^K + 1)^D nodes. Prints what petsc_surface prints. */
#include <petscdmda.h>
#include <petscsnes.h>
#include "peak_memory.h"

static PetscInt dimension = 2;
static PetscReal amplitude = 0, rate = 6;
static double sines[16385], cosines[16385]; /* at the nodes and halfway between them */
static const int STEP[6][3] = {{-1, 0, 0}, {1, 0, 0}, {0, -1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1}};

static double *at(void *u, int i, int j, int k) { return dimension == 2 ? &((double **)u)[j][i] : &((double ***)u)[k][j][i]; }

static int on_edge(DMDALocalInfo *g, int i, int j, int k) {
    return !i || !j || i == g->mx - 1 || j == g->my - 1 || (dimension == 3 && (!k || k == g->mz - 1));
}

/* Fills the tables, and returns the mesh width. */
static double prepare(DMDALocalInfo *g) {
    double h = 1 / (g->mx - 1.0);
    for (int i = 0; i < 2 * g->mx - 1; i++) sines[i] = amplitude * sin(3 * h * i), cosines[i] = cos(2 * h * i);
    return h;
}

static double conductance(int i, int j, int s) { return 1 + sines[2 * i + STEP[s][0]] * cosines[2 * j + STEP[s][1]]; }

#define EACH_NODE \
    for (int k = g->zs; k < g->zs + g->zm; k++) \
        for (int j = g->ys; j < g->ys + g->ym; j++) \
            for (int i = g->xs; i < g->xs + g->xm; i++)

static PetscErrorCode gradient(DMDALocalInfo *g, void *u, void *f, void *unused) {
    double h = prepare(g), scale = dimension == 2 ? 1 : h;
    EACH_NODE {
        double centre = *at(u, i, j, k), sum = centre;
        if (!on_edge(g, i, j, k)) {
            sum = -h * h * rate * exp(centre);
            for (int s = 0; s < 2 * dimension; s++) {
                int a = i + STEP[s][0], b = j + STEP[s][1], c = k + STEP[s][2];
                sum += conductance(i, j, s) * (centre - (on_edge(g, a, b, c) ? 0 : *at(u, a, b, c)));
            }
        }
        *at(f, i, j, k) = scale * sum;
    }
    return 0;
}

static PetscErrorCode hessian(DMDALocalInfo *g, void *u, Mat unused_matrix, Mat matrix, void *unused) {
    double h = prepare(g), scale = dimension == 2 ? 1 : h;
    EACH_NODE {
        MatStencil row = {.i = i, .j = j, .k = k}, columns[7] = {row};
        double values[7] = {scale};
        int count = 1;
        if (!on_edge(g, i, j, k)) {
            values[0] = -scale * h * h * rate * exp(*at(u, i, j, k));
            for (int s = 0; s < 2 * dimension; s++) {
                MatStencil other = {.i = i + STEP[s][0], .j = j + STEP[s][1], .k = k + STEP[s][2]};
                double weight = scale * conductance(i, j, s);
                values[0] += weight;
                if (!on_edge(g, other.i, other.j, other.k)) columns[count] = other, values[count++] = -weight;
            }
        }
        MatSetValuesStencil(matrix, 1, &row, count, columns, values, INSERT_VALUES);
    }
    MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY);
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

int main(int argc, char **argv) {
    PetscInitialize(&argc, &argv, NULL, NULL);
    PetscOptionsInsertString(NULL, "-ksp_type cg -pc_type mg -ksp_rtol 1e-3 -snes_atol 1e-8 -snes_rtol 0 -snes_stol 0"
                                   " -mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 -mg_levels_pc_type sor");
    PetscOptionsGetInt(NULL, NULL, "-dimension", &dimension, NULL);
    PetscOptionsGetReal(NULL, NULL, "-amplitude", &amplitude, NULL);
    PetscOptionsGetReal(NULL, NULL, "-rate", &rate, NULL);
    double start = MPI_Wtime(), norm;
    DM grid;
    SNES newton;
    Vec x;
    DMDALocalInfo g;
    void *u;
    DMBoundaryType none = DM_BOUNDARY_NONE;
    int any = PETSC_DECIDE;
    if (dimension == 2) DMDACreate2d(PETSC_COMM_WORLD, none, none, DMDA_STENCIL_STAR, 5, 5, any, any, 1, 1, NULL, NULL, &grid);
    else DMDACreate3d(PETSC_COMM_WORLD, none, none, none, DMDA_STENCIL_STAR, 5, 5, 5, any, any, any, 1, 1, NULL, NULL, NULL, &grid);
    DMSetUp(grid);
    DMDASNESSetFunctionLocal(grid, INSERT_VALUES, (DMDASNESFunction)gradient, NULL);
    DMDASNESSetJacobianLocal(grid, (DMDASNESJacobian)hessian, NULL);
    SNESCreate(PETSC_COMM_WORLD, &newton);
    SNESSetDM(newton, grid);
    SNESSetFromOptions(newton);
    DMCreateGlobalVector(grid, &x);
    SNESSolve(newton, NULL, x);
    double seconds = MPI_Wtime() - start, megabytes = peak_megabytes();
    SNESGetSolution(newton, &x);
    SNESGetDM(newton, &grid);
    SNESGetFunctionNorm(newton, &norm);
    DMDAGetLocalInfo(grid, &g);
    DMDAVecGetArrayRead(grid, x, &u);
    int c = g.mx / 2, z = g.mz / 2;
    if (g.xs <= c && c < g.xs + g.xm && g.ys <= c && c < g.ys + g.ym && g.zs <= z && z < g.zs + g.zm)
        printf("%.3f %.3g %.9f %.0f\n", seconds, norm, *at(u, c, c, z), megabytes);
    return PetscFinalize();
}
