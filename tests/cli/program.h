/* Tests that drive the program, which they find on the PATH. */
#ifndef TESTS_PROGRAM_H
#define TESTS_PROGRAM_H

#include "support/support.h"

void add_command_tests(Suite *suite);
void add_result_tests(Suite *suite);
void add_stop_tests(Suite *suite);
void add_resume_tests(Suite *suite);
void add_study_tests(Suite *suite);
void add_analysis_tests(Suite *suite);
void add_gis_tests(Suite *suite);
void add_plot_tests(Suite *suite);
void add_overwrite_tests(Suite *suite);
void add_outline_tests(Suite *suite);
void add_ground_tests(Suite *suite);
void add_storm_tests(Suite *suite);
void add_coast_tests(Suite *suite);
void add_sheet_tests(Suite *suite);
void add_layer_tests(Suite *suite);
void add_settings_tests(Suite *suite);
void add_doubtful_tests(Suite *suite);
void add_subgrid_tests(Suite *suite);
void add_layout_tests(Suite *suite);
void add_hydrograph_tests(Suite *suite);

/* A shell command, with a part that it must print, and one that it must not or else NULL. */
typedef struct {
    const char *command, *wanted, *unwanted;
} expectation;

/* The command may use these functions of the shell. All write 3 x 2 cells of 100 m at 500000,
 * 5000000.
 *
 * - grid FILE VALUES [HEADER]: an ESRI grid
 * - tif FILE VALUES [FLAG...]: the same in UTM 32, through gdal_translate
 * - nc FILE CDL: any NetCDF file
 * - on_grid FILE VARIABLES DATA [SIZES]: one that has x and y, and perhaps more dimensions
 * - maps FILE TIME_UNIT TIMES UNIT VALUES [ATTRIBUTES]: even rain, with one value for each time
 *
 * If it names them, dem.tif is a flat terrain, and dem.nc one of the heights 1 to 6. */
void assert_expectation(const expectation *expected);

/* Writes case.ini, with every kind of forcing and then LINES, and the files that it names. */
void write_study(const char *lines);

/* Variables of its result. */
enum { STUDY_MAPS = 7, STUDY_TERMS = 11 };
extern const char *const study_maps[STUDY_MAPS], *const study_terms[STUDY_TERMS];

#endif
