/* What a section has passed must be what the cells beyond it have gained. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

TERRAIN(dam, .bed = 0.1 * sin(x / 5) * cos(y / 4), .depth = x < 248 ? 2 : 1)

static const char *const schemes[] = {
    "hdr-stable", "hdr-stable\norder = 2",         "hdr\norder = 3", "hsr", "subsonic", "weno",
    "godunov",    "lagrange-projection\norder = 2"};

enum { IN_2D = 6 };

/* Along a seam between tiles, through cell centres, and askew. */
static const double lines[][4] = {
    {256, 0, 256, 40}, {228.5, -9.5, 278.5, 40.5}, {261.3, 45, 239.1, -3}, {-5, 32, 328, 32}};

static bool is_to_the_right(double x, double y, const double line[4])
{
    return (x - line[0]) * (line[3] - line[1]) >= (y - line[1]) * (line[2] - line[0]);
}

static double volume_to_the_right(const tw_model *model, const double line[4])
{
    double volume = 0;
    FOR_EACH_CELL (model->grid, i, j)
        if (is_to_the_right(x_of(model, i), y_of(model, j), line))
            volume += tw_model_get(model, i, j).depth;
    return volume;
}

START_TEST(a_section_measures_the_fluxes_that_the_scheme_used)
{
    write_terrain("dem.nc", _i < IN_2D ? tw_grid_2d(288, 40, 1, 1) : tw_grid_1d(288, 1), dam);
    const size_t count = _i < IN_2D ? TW_COUNT(lines) : 1;
    char table[512] = "inlet,0,0,0,40\n";
    for (size_t k = 0; k < count; k++)
        tw_append(table, sizeof table, "%zu,%g,%g,%g,%g\n", k, lines[k][0], lines[k][1],
                  lines[k][2], lines[k][3]);
    write_text("lines.csv", table);
    loaded got;
    LOAD_LINES(&got, "sections = lines.csv\nend = 3\nscheme = %s\nwest = discharge:0.5%s",
               schemes[_i], _i < IN_2D ? "@33..40" : "");
    double before[TW_COUNT(lines)];
    for (size_t k = 0; k < count; k++)
        before[k] = volume_to_the_right(&got.setup.model, lines[k]);
    finish_case(&got);
    ASSERT_NEAR(volumes_of(&got, "section inlet").in, 1.5, 1e-13);
    for (size_t k = 0; k < count; k++) {
        char name[32] = "";
        tw_append(name, sizeof name, "section %zu", k);
        const tw_exchange passed = volumes_of(&got, name);
        ck_assert_double_gt(passed.in + passed.out, 1);
        const double fed = is_to_the_right(0, 36, lines[k]) ? 1.5 : 0;
        ck_assert_double_eq_tol(passed.in - passed.out + fed,
                                volume_to_the_right(&got.setup.model, lines[k]) - before[k], 1e-9);
    }
    free_case(&got);
}
END_TEST

void add_section_tests(Suite *suite)
{
    ADD_FOR_EACH(add_group(suite, "section"), a_section_measures_the_fluxes_that_the_scheme_used,
                 schemes);
}
