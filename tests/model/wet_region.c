/* Passing over dry ground changes nothing. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

/* Two by four tiles of hills that fall to the east, with a pond across a corner of four. */
TERRAIN(hills,
        .bed = hypot(x - 268, y - 50) < 5 || (x > 250 && y > 90)
                   ? TW_MISSING_BED
                   : 0.3 * sin(x / 5) * cos(y / 7) - 0.05 * x,
        .depth = hypot(x - 250, y - 35) < 9 ? 1.5 : 0)

static const char *const studies[] = {
    "",
    "infiltration = horton:9000,2000,100\nevaporation = 3000\ncfl = 0.95",
    "rain = rain.csv\ninfiltration = green-ampt:2000,10,0.1",
    "west = discharge:8@60..68\nsouth = open\nnorth = depth:0.2@200..210\nboundary = "
    "discharge:2@240,90,270,90",
    "source = 255,63,3:flow.csv\nculvert = 250,35,20,96:1\npump = 253,35,127.5,96:2\nweir = "
    "256,0,256,88:-12.4\nsections = line.csv",
    "south = periodic\nnorth = periodic\nwest = periodic\neast = periodic\nsource = "
    "298,1:20\nsource = 100,108:20",
};

START_TEST(dry_ground_is_passed_over_without_changing_a_bit)
{
    write_terrain("dem.nc", tw_grid_2d(299, 110, 1, 1), hills);
    write_text("rain.csv", "0,0\n1,9000\n1.5,0\n9,0\n");
    write_text("flow.csv", "0,0\n2,0\n3,30\n9,0\n");
    write_text("line.csv", "a,100,32,299,32\n");
    loaded skipping, whole;
    LOAD_LINES(&whole, "local-steps = no\nmanning = 0.02\nend = 6\norder = %d\n%s", 1 + _i % 2,
               studies[_i / 2]);
    tw_wet_region_free(&whole.setup.model.wet_region);
    finish_case(&whole);
    load_case(&skipping, "case.ini", NULL);
    finish_case(&skipping);

    tw_model *a = &skipping.setup.model, *b = &whole.setup.model;
    int swept = 0;
    for (int number = 0; number < a->tile_count; number++) {
        const tw_tile part = tw_wet_region_swept(&a->wet_region, &a->tiles[number]);
        for (int j = part.j; j < part.j + part.height; j++)
            swept += TW_BLOCK * __builtin_popcount(tw_tile_blocks(&part, j));
    }
    ck_assert_int_lt(swept, (_i < 2 ? 0.2 : 1) * 299 * 110);
    ck_assert_int_eq(a->steps + 1000 * a->repeated_steps, b->steps + 1000 * b->repeated_steps);
    ck_assert_double_eq(largest_difference(a, b), 0);
    tw_model_settle_maps(a);
    tw_model_settle_maps(b);
    FOR_EACH_CELL (a->grid, i, j) {
        const ptrdiff_t cell = tw_cell(&a->grid, i, j);

        if (DOUBLES_OF(a, "max_depth")[cell] != DOUBLES_OF(b, "max_depth")[cell] ||
            FLOATS_OF(a, "arrival_time")[cell] != FLOATS_OF(b, "arrival_time")[cell] ||
            FLOATS_OF(a, "time_of_max_depth")[cell] != FLOATS_OF(b, "time_of_max_depth")[cell] ||
            FLOATS_OF(a, "max_speed_squared")[cell] != FLOATS_OF(b, "max_speed_squared")[cell] ||
            (DOUBLES_OF(a, "infiltrated") &&
             DOUBLES_OF(a, "infiltrated")[cell] != DOUBLES_OF(b, "infiltrated")[cell]))
            ck_abort_msg("the maxima or the soil differ in cell %d, %d", i, j);
    }
    for (int k = 0; k < a->physics.budget.count; k++)
        ck_assert_double_eq(tw_term_net(&a->physics.budget.terms[k]),
                            tw_term_net(&b->physics.budget.terms[k]));
    free_case(&skipping);
    free_case(&whole);
}
END_TEST

void add_wet_region_tests(Suite *suite)
{
    tcase_add_loop_test(add_group(suite, "wet_region"),
                        dry_ground_is_passed_over_without_changing_a_bit, 0,
                        2 * (int)TW_COUNT(studies));
}
