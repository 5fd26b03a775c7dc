#include "cli/program.h"

void add_tests(Suite *suite)
{
    add_command_tests(suite);
    add_result_tests(suite);
    add_stop_tests(suite);
    add_resume_tests(suite);
    add_study_tests(suite);
    add_analysis_tests(suite);
    add_gis_tests(suite);
    add_plot_tests(suite);
    add_overwrite_tests(suite);
    add_outline_tests(suite);
    add_ground_tests(suite);
    add_storm_tests(suite);
    add_coast_tests(suite);
    add_sheet_tests(suite);
    add_layer_tests(suite);
    add_settings_tests(suite);
    add_doubtful_tests(suite);
    add_subgrid_tests(suite);
    add_layout_tests(suite);
    add_hydrograph_tests(suite);
}

static const char SHELL_FUNCTIONS[] =
    "grid() { printf 'ncols 3\\nnrows 2\\nxllcorner 500000\\nyllcorner 5000000\\ncellsize "
    "100\\n%b%s\\n' \"$3\" \"$2\" >\"$1\"; }\n"
    "tif() { grid .tmp.asc \"$2\"; to=$1; shift 2; gdal_translate -q -ot Float64 -a_srs EPSG:32632 "
    "\"$@\" .tmp.asc \"$to\"; }\n"
    "nc() { printf '%s' \"netcdf a { $2 }\" | ncgen -k nc4 -o \"$1\"; }\n"
    "on_grid() { nc $1 \"dimensions: x = 3, y = 2; $4 variables: double x(x), y(y); $2 data: x = "
    "500050, 500150, 500250; y = 5000050, 5000150; $3\"; }\n"
    "maps() { on_grid $1 \"double time(time), rain(time, y, x); time:units = \\\"$2\\\"; "
    "rain:units = \\\"$4\\\"; $6\" "
    "\"time = $3; rain = $(for k in $5; do printf ,%s $k $k $k $k $k $k; done | cut -c 2-);\" "
    "'time = UNLIMITED;'; }\n";

void assert_expectation(const expectation *expected)
{
    const char *command = expected->command;
    const shell_result ran = shell("%s %s %s %s", SHELL_FUNCTIONS,
                                   strstr(command, "dem.tif") ? "tif dem.tif '0 0 0 0 0 0';" : "",
                                   strstr(command, "dem.nc")
                                       ? "on_grid dem.nc 'double z(y, x);' 'z = 1, 2, 3, 4, 5, 6;';"
                                       : "",
                                   command);
    ASSERT_CONTAINS(ran.text, expected->wanted);
    ck_assert_msg(!expected->unwanted || !strstr(ran.text, expected->unwanted),
                  "'%s' is in: %.1500s", expected->unwanted, ran.text);
}
