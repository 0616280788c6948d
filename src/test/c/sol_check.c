/* Reads STUB.sol with AMPL's own library: sol_check STUB
 * Prints solve_result_num, the objective's number, its value at the point, the variables and the multipliers. */
#include <asl.h>

int main(int argc, char **argv) {
    ASL *asl = ASL_alloc(ASL_read_fg);
    fg_read(jac0dim(argv[1], strlen(argv[1])), 0);
    double *x, *y;
    if (!read_soln(&x, &y) || !x) return 1;
    printf("%d %d %.17g", solve_result_num, obj_no, n_obj ? objval(obj_no, x, 0) : 0);
    for (int j = 0; j < n_var; j++) printf(" %.17g", x[j]);
    for (int i = 0; i < n_con; i++) printf(" %.17g", y[i]);
    printf("\n");
    return 0;
}
