/* `thalweg export`: writes a map as GeoTIFF, or the flood outline as polygons. */
#include "cli/flags.h"

#include <string.h>

enum { OUTPUT, FIELD, TIME, THRESHOLD, MIN_AREA, OVERWRITE, FLAGS };

static const thalweg_setting_info *flag_at(size_t index)
{
    static const thalweg_setting_info flags[FLAGS] = {
        [OUTPUT] = {"output", "PATH", NULL,
                    "a .tif for the map; a .geojson, .gpkg or .shp for its outline", 'o'},
        [FIELD] = {"field", "NAME", "max_depth", "the map; RESULT:NAME does the same", 0},
        [TIME] = {"time", "DURATION", "the last", "the record", 0},
        [THRESHOLD] = {"threshold", "NUMBER", "0.01", "the outline holds the cells above this", 0},
        [MIN_AREA] = {"min-area", "AREA", "0", "the outline omits smaller patches and holes (m2)",
                      0},
        [OVERWRITE] = {"overwrite", NULL, "no", "replace an existing output", 0},
    };
    return index < FLAGS ? &flags[index] : NULL;
}

static thalweg_status execute(cli_arguments arguments)
{
    const char *values[FLAGS] = {NULL}, *result = NULL;
    if (cli_read_flags(arguments, flag_at, values) != THALWEG_OK)
        return THALWEG_BAD_INPUT;
    if (!cli_only_operand(arguments, flag_at, &result) || !values[OUTPUT])
        return CLI_MISUSE(
            "give a result and an output, as in `thalweg export flood.nc -o max_depth.tif`");
    const thalweg_export_choice choice = {values[FIELD], values[TIME], values[THRESHOLD],
                                          values[OVERWRITE] &&
                                              strcmp(values[OVERWRITE], "yes") == 0};
    const thalweg_observer observer = {.note = cli_log_note};
    thalweg_error error;
    return cli_report(
        thalweg_export_sieved(result, values[OUTPUT], &choice, values[MIN_AREA], &observer, &error),
        &error);
}

const cli_command cli_export = {
    .name = "export",
    .usage = "RESULT -o FILE",
    .purpose = "write a map as GeoTIFF, or the flood outline as polygons",
    .execute = execute,
    .notes = "For example:\n"
             "  thalweg export flood.nc -o max_depth.tif\n"
             "  thalweg export flood.nc:depth --time 2h -o outline.geojson\n",
    .flags = flag_at,
};
