#include "support/storm.h"

#include "support/cases.h"

double rough_bed(double x, double y)
{
    return 0.1 * sin(x / 2 + y / 3) * cos(y / 2 - x / 5);
}

double pond_depth(double x, double y)
{
    return 8 * exp(-(pow(x - 250, 2) + pow(y - 62, 2)) / 30);
}

static double valley_bed(double x, double y)
{
    return rough_bed(x, y) + 0.03 * fabs(y - 0.3 * x + 13) - 0.01 * (x - 250) - pond_depth(x, y);
}

/* A hole lies beside the pond, and a wave starts above it. */
TERRAIN(valley, .bed = hypot(x - 264, y - 55) < 4 ? TW_MISSING_BED : valley_bed(x, y),
        .depth = hypot(x - 200, y - 47) < 5 ? 1 : fmax(0, -0.5 - valley_bed(x, y)))

void write_storm(void)
{
    write_terrain("dem.nc", tw_grid_2d(299, 110, 1, 1), valley);
    write_text("flow.csv", "0,0\n7,3\n100,0\n");
    write_text("line.csv", "a,210,30,215,70\n");
}
