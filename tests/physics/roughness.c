/* A roughness that varies with depth, against Manning's equation. */
#include "support/models.h"
#include "support/rough_pixels.h"
#include "unit.h"

#define HEADER "class,manning,shallow_manning,shallow_depth (cm),deep_depth\n"
#define CLASSES "land-use-table = classes.csv\n"

/* Grass is rougher in shallow water, and a block of houses in deep water. */
static void write_classes(void)
{
    write_text("classes.csv", HEADER "1,0.04,0.2,3,0.15\n2,0.2,0.03,3,0.15\n3,0.05,,,\n");
}

static double manning_of(int class, double h)
{
    const double shallowness = fmin(1, fmax(0, (0.15 - h) / 0.12));
    return 1 / (class == 1 ? shallowness / 0.2 + (1 - shallowness) / 0.04
                           : shallowness / 0.03 + (1 - shallowness) / 0.2);
}

static const double SLOPE = 0.002;

TERRAIN(plane, .bed = -SLOPE * x)

static const char *const methods[] = {"order = 1",          "order = 2",
                                      "precision = single", "simd = baseline",
                                      "east = open",        "cell-size = 4\nsubgrid = yes"};
static const double depths[] = {0.02, 0.06, 0.3};

START_TEST(uniform_flow_has_its_normal_depth)
{
    write_terrain("dem.nc", tw_grid_2d(40, 4, 2, 2), plane);
    write_classes();
    for (size_t k = 0; k < 2 * TW_COUNT(depths); k++) {
        const int class = 1 + (int)k % 2;
        const double h = depths[k / 2], q = pow(h, 5.0 / 3) * sqrt(SLOPE) / manning_of(class, h);
        loaded got;
        RUN_LINES(
            &got, CLASSES "land-use = %d\ndepth = %g\nwest = discharge:%.12g\n%s\n%s\nend = 3h",
            class, 0.8 * h, 8 * q, strstr(methods[_i], "east") ? "" : "east = normal", methods[_i]);
        FOR_EACH_CELL (got.setup.model.grid, i, j)
            ASSERT_NEAR(cell_of(&got, i, j).depth, h, got.setup.options.is_subgrid ? 0.02 : 1e-3);
        free_case(&got);
    }
}
END_TEST

TERRAIN(flat, .bed = 0)

/* The discharge decays as 1/q = 1/q0 + g n^2 t / h^(7/3), on a grid without an edge. */
START_TEST(each_scheme_and_overlay_takes_the_roughness_of_the_depth)
{
    static const char *const lines[] = {"order = 2", "scheme = hsr", "scheme = hdr",
                                        "overlay = manning:all.csv:0.07",
                                        "overlay = land-use:all.csv:3"};
    const double n = _i < 3 ? manning_of(1, 0.06) : _i == 3 ? 0.07 : 0.05;
    write_terrain("dem.nc", tw_grid_2d(4, 4, 0.1, 0.1), flat);
    write_text("all.csv", "-1,-1\n1,-1\n1,1\n-1,1\n-1,-1\n");
    write_classes();
    loaded got;
    RUN_LINES(&got,
              CLASSES "land-use = 1\ndepth = 0.06\nqx = 0.003\nqy = 0.004\nend = 60\n%s\n"
                      "west = periodic\neast = periodic\nsouth = periodic\nnorth = periodic",
              lines[_i]);
    ASSERT_NEAR(0.6 / cell_of(&got, 0, 3).q[TW_X],
                1 / 0.005 + GRAVITY * n * n * 60 / pow(0.06, 7.0 / 3), 0.005);
    free_case(&got);
}
END_TEST

START_TEST(a_lake_on_rough_ground_stays_still)
{
    write_small_rough_pixels(2, 0.01);
    write_classes();
    loaded got;
    RUN_LINES(&got, CLASSES "land-use = 1\nlevel = 0\nend = 100\n%s",
              _i ? "cell-size = 4\nsubgrid = yes" : "");
    ck_assert_double_gt(tw_model_volume(&got.setup.model), 10);
    ck_assert_double_le(fastest_pool(&got.setup.model), 1e-6);
    free_case(&got);
}
END_TEST

TERRAIN(hillside, .bed = -0.03 * x - 0.02 * y + 0.05 * sin(x / 2) * cos(y / 3))

/* Depths on it pass through the range in which the roughness falls. */
START_TEST(runoff_askew_on_a_rough_hillside_becomes_steady)
{
    write_terrain("dem.nc", tw_grid_2d(40, 40, 1, 1), hillside);
    write_classes();
    loaded got;
    RUN_LINES(&got,
              CLASSES
              "land-use = 1\nrain = 900\neast = normal:0.03\nnorth = normal:0.02\nend = 3000\n%s",
              methods[_i < 2 ? _i : 5]);
    tw_model *model = &got.setup.model;
    const double volume = tw_model_volume(model);
    ck_assert_double_gt(volume, 0.03 * 1600);
    for (int k = 1; k <= 20; k++) {
        const double before = volumes_of(&got, "east").out + volumes_of(&got, "north").out;
        run_model(model, 3000 + 10 * k);
        ASSERT_NEAR(volumes_of(&got, "east").out + volumes_of(&got, "north").out - before, 4,
                    0.005);
    }
    free_case(&got);
}
END_TEST

static const struct {
    const char *row, *message;
} refusals[] = {
    {"1,0.04,0.2,,0.15", "classes.csv:2: a shallow_manning needs two depths"},
    {"1,0.04,0.2,15,0.1", "the deep_depth is not above the shallow_depth"},
    {"1,0,0.2,3,0.15", "cannot end at 0"},
    {"1,0.04,0,3,0.15", "the shallow_manning 0 is out of range"},
};

START_TEST(a_bad_class_is_refused)
{
    char text[256] = HEADER;
    tw_append(text, sizeof text, "%s\n", refusals[_i].row);
    write_terrain("dem.nc", tw_grid_2d(4, 4, 1, 1), flat);
    write_text("classes.csv", text);
    assert_lines_refused(CLASSES "land-use = 1", refusals[_i].message);
}
END_TEST

void add_roughness_tests(Suite *suite)
{
    TCase *group = add_group(suite, "roughness");
    ADD_FOR_EACH(group, uniform_flow_has_its_normal_depth, methods);
    tcase_add_loop_test(group, each_scheme_and_overlay_takes_the_roughness_of_the_depth, 0, 5);
    tcase_add_loop_test(group, a_lake_on_rough_ground_stays_still, 0, 2);
    tcase_add_loop_test(group, runoff_askew_on_a_rough_hillside_becomes_steady, 0, 3);
    ADD_FOR_EACH(group, a_bad_class_is_refused, refusals);
}
