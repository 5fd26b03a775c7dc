/* Banks, ditches and crests at a dozen angles on rough ground, on plain and on subgrid cells. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

enum { ANGLES = 12 };

/* Each line runs through the middle of 48 x 48 m. The first lies along the faces of the cells. */
static const double MIDDLE = 24;
static double angle;

static double along(double x, double y)
{
    return (x - MIDDLE) * cos(angle) + (y - MIDDLE) * sin(angle);
}

static double to_the_left(double x, double y)
{
    return (y - MIDDLE) * cos(angle) - (x - MIDDLE) * sin(angle);
}

static tw_point place(double forward, double left)
{
    return (tw_point){{MIDDLE + forward * cos(angle) - left * sin(angle),
                       MIDDLE + forward * sin(angle) + left * cos(angle)}};
}

TERRAIN(rough, .bed = 0.2 * sin(x) * cos(1.3 * y))
TERRAIN(plane, .bed = 0.02 * along(x, y))
TERRAIN(banked, .bed = fabs(to_the_left(x, y)) < 0.75 ? 2 : rough(x, y).bed)

/* The line has the heights FIRST and LAST at its ends, and lies LEFT of the middle. */
static void write_site(int number, tw_formula_fn *ground, double reach, double first, double last,
                       double left)
{
    angle = number % ANGLES * M_PI / ANGLES;
    write_terrain("dem.nc", tw_grid_2d(48, 48, 1, 1), ground);
    const tw_point a = place(-reach, left), b = place(reach, left);
    char text[256] = "";
    tw_append(text, sizeof text, "name,x,y,z\nline,%.9f,%.9f,%g\nline,%.9f,%.9f,%g\n", a.at[TW_X],
              a.at[TW_Y], first, b.at[TW_X], b.at[TW_Y], last);
    write_text("line.csv", text);
}

static const char *const cells[] = {"order = 1", "order = 2", "cell-size = 4\nsubgrid = yes"};

/* The highest level, and the greatest depth, of the cells whose lowest pixels lie on one SIDE. */
static tw_sample water_beside(const loaded *got, double side)
{
    const tw_model *model = &got->setup.model;
    tw_sample most = {.bed = -INFINITY};
    FOR_EACH_CELL (model->grid, i, j) {
        const ptrdiff_t cell = tw_cell(&model->grid, i, j);
        const tw_point offset = tw_terrain_peek_bed_offset(&model->terrain, cell);
        if (side * to_the_left(x_of(model, i) + offset.at[TW_X],
                               tw_centre(&model->grid.axis[TW_Y], j) + offset.at[TW_Y]) <
            0.01)
            continue;
        most.depth = fmax(most.depth, model->state.h[cell]);
        if (tw_pool_at(&model->state, cell) > 0.01)
            most.bed = fmax(
                most.bed, tw_terrain_level(&model->terrain, cell, tw_pool_at(&model->state, cell)));
    }
    return most;
}

static void flood_left(loaded *got, const char *lines, const char *grid, double volume)
{
    const tw_point inflow = place(0, 12);
    char text[128] = "";
    tw_append(text, sizeof text, "0,%g\n200,0\n1e4,0\n", volume / 100);
    write_text("flow.csv", text);
    RUN_LINES(got, "%s\n%s\nsource = %g,%g,5:flow.csv\nmanning = 0.05\nend = 300", lines, grid,
              inflow.at[TW_X], inflow.at[TW_Y]);
}

/* It is one pixel wide, and its crest falls from 3.5 to 2.5 m. */
START_TEST(a_dyke_holds_water)
{
    write_site(_i, rough, 40, 3.5, 2.5, 0);
    loaded got;
    flood_left(&got, "overlay = terrain:line.csv", cells[_i / ANGLES], 2000);
    ck_assert_double_gt(water_beside(&got, 1).bed, 1.6);
    ck_assert_double_eq(water_beside(&got, -1).depth, 0);
    free_case(&got);
}
END_TEST

START_TEST(a_dyke_spills_at_its_low_end)
{
    write_site(_i, rough, 40, 3.5, 0.1, 0);
    loaded got;
    flood_left(&got, "overlay = terrain:line.csv", cells[_i < ANGLES ? 0 : 2], 2000);
    ck_assert_double_gt(water_beside(&got, -1).depth, 0.2);
    free_case(&got);
}
END_TEST

/* It is one pixel wide, and its bed falls from -3 to -3.4 m. A pump at its foot gets all the
 * inflow, with less than a third of the ditch filled. */
START_TEST(a_ditch_carries_its_flow)
{
    write_site(_i, rough, 20, -3, -3.4, 0.3);
    const tw_point head = place(-19, 0.3), foot = place(19, 0.3);
    loaded got;
    RUN_LINES(&got,
              "overlay = terrain:line.csv\n%s\nsource = %g,%g:0.1\nsource = %g,%g:-1\nmanning = "
              "0.03\nend = 900",
              cells[_i / ANGLES], head.at[TW_X], head.at[TW_Y], foot.at[TW_X], foot.at[TW_Y]);
    const double before = volumes_of(&got, "source_2").out;
    run_model(&got.setup.model, 1100);
    ASSERT_NEAR(volumes_of(&got, "source_2").out - before, 0.1 * 200, 0.02);
    ck_assert_double_lt(fmax(water_beside(&got, 1).bed, water_beside(&got, -1).bed), -2);
    free_case(&got);
}
END_TEST

/* The means of 6 m lose the bank of 2 m, and a weir that is drawn 2 m beside it brings it back. */
START_TEST(a_weir_finds_the_top_of_a_bank)
{
    write_site(_i, banked, 40, 0, 0, 2);
    loaded got;
    flood_left(&got, "weir = line.csv:highest", "cell-size = 6", 1500);
    const tw_structures *structures = &got.setup.model.physics.structures;
    ck_assert_int_ge(structures->face_count, 7);
    for (int k = 0; k < structures->face_count; k++)
        ck_assert_double_eq(structures->faces[k].crest, 2);
    ck_assert_double_eq(volumes_of(&got, "weir").in, 0);
    ck_assert_double_gt(water_beside(&got, 1).bed, 1.3);
    free_case(&got);
    flood_left(&got, "", "cell-size = 6", 1500);
    ck_assert_double_gt(water_beside(&got, -1).depth, 0.3);
    free_case(&got);
}
END_TEST

/* The ground is that of a pixel, so it is off by at most the fall over one. */
START_TEST(a_crest_follows_the_ground)
{
    static const char *const grids[] = {"", "cell-size = 6", "cell-size = 6\nsubgrid = yes"};
    write_site(_i, plane, 40, 0, 0, 0.2);
    loaded got;
    LOAD_LINES(&got, "weir = line.csv:ground+1.2\n%s", grids[_i / ANGLES]);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    const tw_model *model = &got.setup.model;
    const tw_structures *structures = &model->physics.structures;
    ck_assert_int_ge(structures->face_count, 8);
    for (const tw_structure_face *each = structures->faces;
         each < structures->faces + structures->face_count; each++) {
        const bool is_along_x =
            each->face.axis == TW_X; /* the line crosses the row of its centres */
        const double centre = tw_centre(&model->grid.axis[is_along_x ? TW_Y : TW_X],
                                        is_along_x ? each->face.j : each->face.i) -
                              MIDDLE;
        const double forward = is_along_x ? (centre - 0.2 * cos(angle)) / sin(angle)
                                          : (centre + 0.2 * sin(angle)) / cos(angle);
        ck_assert_double_eq_tol(each->crest, 1.2 + 0.02 * forward, 0.015);
    }
    free_case(&got);
}
END_TEST

TERRAIN(vale, .bed = 10 + fabs(y - 4.5) + (x > 10))

static const struct {
    const char *lines;
    double values[5]; /* NaN for those that are not checked */
} levels[] = {
    {"gate = 5,0,5,9:ground,ground+3,1", {10, 13, NAN, NAN, NAN}},
    {"gate = 10,0,10,9:ground-0.1,14,open_above=GROUND + 80cm,close_below=ground+0.5",
     {10.9, 14, NAN, 11.8, 11.5}},
    {"gate = gates.csv", {10.2, 12, NAN, NAN, NAN}},
    {"gate = gates.csv\nassume = gates.csv:unit=ft",
     {10 + 0.2 * 0.3048, 10 + 2 * 0.3048, NAN, NAN, NAN}},
    {"pump = 15.5,2.5,2,2:1,ground+0.3", {NAN, 13.3, NAN, NAN, NAN}},
    {"weir = gates.csv:ground+opening", {11, NAN, NAN, NAN, NAN}},
    {"weir = gates.csv:crest=y2", {9, NAN, NAN, NAN, NAN}},
    {"weir = 10,-5,10,8:ground+1", {12, NAN, NAN, NAN, NAN}},
    {"weir = 5.5,4.5,9,4.5,9,8:highest-0.5,search_radius=3.1", {12.5, NAN, NAN, NAN, NAN}},
};

START_TEST(any_level_of_a_structure_may_count_from_the_ground)
{
    write_terrain("dem.nc", tw_grid_2d(20, 9, 1, 1), vale);
    write_text("gates.csv", "x1,y1,x2,y2,sill,top,opening\n5,0,5,9,ground+0.2,ground+2,1\n");
    loaded got;
    LOAD_LINES(&got, "%s", levels[_i].lines);
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    for (size_t k = 0; k < TW_COUNT(levels->values); k++)
        if (!isnan(levels[_i].values[k]))
            ck_assert_double_eq_tol(got.setup.model.physics.structures.all->values[k].number,
                                    levels[_i].values[k], 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(a_bad_height_is_refused)
{
    write_terrain("dem.nc", tw_grid_2d(20, 9, 1, 1), vale);
    write_text("mixed.csv", "x,y,crest\n5,0,ground+1\n5,9,14\n");
    assert_lines_refused("weir = mixed.csv", "give all as levels, or all over the ground");
    assert_lines_refused("weir = mixed.csv:ground+height", "there is no attribute 'height'");
    assert_lines_refused("weir = 5,0,5,9:ground+1kg", "kg");
    assert_lines_refused("gate = 5,0,5,9:10,highest,1", "only a crest");
    assert_lines_refused("pump = 15.5,2.5,2,2:1,highest", "only a crest");
}
END_TEST

static void count_bank_warnings(void *count, const char *line)
{
    *(int *)count += strstr(line, "averages away 1 bank") != NULL;
    *(int *)count += 10 * (strstr(line, "averages away") && !strstr(line, "away 1 bank"));
}

static int bank_warnings(const char *lines)
{
    int count = 0;
    thalweg_case *study = NULL;
    thalweg_error error;
    write_case("%s", lines);
    ASSERT_OK(thalweg_case_open("case.ini", &study, &error));
    ASSERT_OK(thalweg_check(
        study, &(thalweg_observer){.note = count_bank_warnings, .context = &count}, &error));
    thalweg_case_free(study);
    return count;
}

TERRAIN(ridge, .bed = rough(x, y).bed - 0.6 * fabs(to_the_left(x, y)) + 0.3 * along(x, y))
TERRAIN(house, .bed = rough(x, y).bed + 5 * (fabs(to_the_left(x, y)) < 1 && fabs(along(x, y)) < 4))

/* A levee of 3 m with a crest of 3 m and sides of 1 in 2. Cells of 5 m take 0.6 m from it. */
TERRAIN(levee, .bed = fmin(3, fmax(0, (7.5 - fabs(y - 30)) / 2)))

START_TEST(a_lowered_levee_gets_a_warning)
{
    write_terrain("dem.nc", tw_grid_2d(60, 60, 1, 1), levee);
    ck_assert_int_eq(bank_warnings("cell-size = 5"), 1);
    ck_assert_int_eq(bank_warnings("cell-size = 2"), 0);
}
END_TEST

START_TEST(a_lost_bank_gets_a_warning)
{
    write_site(_i, banked, 40, 0, 0, 0);
    ck_assert_int_eq(bank_warnings("cell-size = 3"), 1);
    ck_assert_int_eq(bank_warnings("cell-size = 3\nweir = line.csv:highest"), 0);
    ck_assert_int_eq(bank_warnings("cell-size = 3\nsubgrid = yes"), 0);
    write_site(_i, ridge, 40, 0, 0, 0);
    ck_assert_int_eq(bank_warnings("cell-size = 3"), 0);
    write_site(_i, house, 40, 0, 0, 0);
    ck_assert_int_eq(bank_warnings("cell-size = 3"), 0);
    write_site(_i, rough, 40, 0, 0, 0);
    ck_assert_int_eq(bank_warnings("cell-size = 3\nraise = line.csv:2"), 1);
}
END_TEST

void add_dyke_tests(Suite *suite)
{
    TCase *group = add_group(suite, "dykes");
    tcase_add_loop_test(group, a_dyke_holds_water, 0, 3 * ANGLES);
    tcase_add_loop_test(group, a_dyke_spills_at_its_low_end, 0, 2 * ANGLES);
    tcase_add_loop_test(group, a_ditch_carries_its_flow, 0, 3 * ANGLES);
    ADD_FOR_EACH(group, any_level_of_a_structure_may_count_from_the_ground, levels);
    tcase_add_test(group, a_bad_height_is_refused);
    if (!has_gdal("banks on coarser cells"))
        return;
    tcase_add_loop_test(group, a_weir_finds_the_top_of_a_bank, 0, ANGLES);
    tcase_add_loop_test(group, a_crest_follows_the_ground, 0, 3 * ANGLES);
    tcase_add_test(group, a_lowered_levee_gets_a_warning);
    tcase_add_loop_test(group, a_lost_bank_gets_a_warning, 0, ANGLES);
}
