#include "scheme/published/weno5.h"

static const double EPSILON = 1e-6;

typedef struct {
    double value[3], weight[3]; /* of each stencil's parabola; the weight is for its smoothness */
} candidates;

/* The mean of the three values, weighted by d_k/(epsilon + beta_k)^2. The arguments are the linear
 * weights d_k, at any scale. */
static double blend(const candidates *parabolas, double first, double middle, double last)
{
    const double *value = parabolas->value, *weight = parabolas->weight;
    first *= weight[0];
    middle *= weight[1];
    last *= weight[2];
    return ((first * value[0] + last * value[2]) + middle * value[1]) / ((first + last) + middle);
}

/* Each stencil of three cells gives a parabola, with a slope and a second difference (its bend) at
 * the middle cell. Then
 *
 *     face value = mean + slope/2 + bend/12,    centre value = mean - bend/24
 *     beta = 13/12 bend^2 + slope^2
 *
 * The linear weights at a face are (1, 6, 3)/10. All values are offsets from the middle cell, so
 * that a constant comes back to the last bit. */
double tw_weno5(const double mean[TW_WENO_STENCIL], int where)
{
    const int way = where < 0 ? -1 : 1;
    const double here = mean[2], far_back = mean[2 - 2 * way] - here, back = mean[2 - way] - here;
    const double forth = mean[2 + way] - here, far_forth = mean[2 + 2 * way] - here;
    const double slope[] = {(far_back - 4 * back) / 2, (forth - back) / 2,
                            (4 * forth - far_forth) / 2};
    const double bend[] = {far_back - 2 * back, back + forth, far_forth - 2 * forth};

    candidates parabolas;
    for (int k = 0; k < 3; k++) {
        const double roughness = EPSILON + 13.0 / 12 * bend[k] * bend[k] + slope[k] * slope[k];
        parabolas.weight[k] = 1 / (roughness * roughness);
        parabolas.value[k] = where == 0 ? -bend[k] / 24 : slope[k] / 2 + bend[k] / 12;
    }
    if (where != 0)
        return here + blend(&parabolas, 1, 6, 3);
    /* The centre's linear weights (-9, 98, -9)/80 are split into two positive sets. */
    return here + (107 * blend(&parabolas, 9, 196, 9) - 67 * blend(&parabolas, 9, 49, 9)) / 40;
}
