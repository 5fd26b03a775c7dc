/* What NetCDF's dimensions, attributes and values mean. The library writes the file, from lines of
 *   d NAME LENGTH | v NAME TYPE DIMENSION... | t ATTRIBUTE TEXT | n ATTRIBUTE NUMBER... | =
 * VALUE... where the last three are for the variable above them. */
#include "fuzz/fuzz.h"

#include "format/gridded/gridded_rain.h"
#include "format/raster/open.h"
#include "format/text/encoding.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_RANK = 4, LONGEST = 8, MOST_VALUES = 4096 };

static const char *next_word(char **rest)
{
    const char *word = *rest ? strsep(rest, " ") : NULL;
    return word ? word : "";
}

/* The library refuses some lines, which are then left out. */
static void write_line(int file, int *variable, char *line)
{
    static double numbers[MOST_VALUES];
    const char kind = *next_word(&line), *name = kind == '=' ? "" : next_word(&line);
    int ids[MOST_RANK] = {0}, rank = 0;
    size_t count = 0;
    if (kind == 'd') {
        (void)nc_def_dim(file, name, 1 + (strtoul(next_word(&line), NULL, 10) - 1) % LONGEST, ids);
    } else if (kind == 'v') {
        const nc_type type =
            NC_BYTE + (nc_type)((strtoul(next_word(&line), NULL, 10) - 1) % NC_DOUBLE);
        while (rank < MOST_RANK && nc_inq_dimid(file, next_word(&line), &ids[rank]) == NC_NOERR)
            rank++;
        (void)nc_def_var(file, name, type, rank, ids, variable);
    } else if (kind == 't' && line && *name != '_') {
        (void)nc_put_att_text(file, *variable, name, strlen(line), line);
    } else if (kind == 'n' || kind == '=') {
        memset(numbers, 0, sizeof numbers);
        while (line && count < MOST_VALUES)
            numbers[count++] = strtod(next_word(&line), NULL);
        if (kind == 'n' && *name != '_')
            (void)nc_put_att_double(file, *variable, name, NC_DOUBLE, count, numbers);
        if (kind == '=' && nc_enddef(file) == NC_NOERR) {
            (void)nc_put_var_double(file, *variable, numbers);
            (void)nc_redef(file);
        }
    }
}

static void read_as_terrain(void)
{
    const tw_quantity *quantity = &tw_quantities[TW_TERRAIN];
    thalweg_error error;
    tw_raster raster;
    if (is_accepted(tw_raster_open_path(&raster, "a.nc", NULL, quantity, fresh_readers(), &error),
                    &error)) {
        double *field = calloc(tw_field_length(&raster.georef.grid), sizeof *field);
        require(field && *tw_georef_text(&raster.georef).text);
        if (is_accepted(tw_raster_read(&raster, quantity, field, &error), &error))
            require(raster.statistics.least >= quantity->least &&
                    raster.statistics.most <= quantity->most);
        free(field);
    }
    tw_raster_close(&raster);
}

static void read_as_rain(const char *path, tw_grid grid)
{
    static double bed[MOST_VALUES], field[MOST_VALUES];
    const tw_georef georef = {.grid = grid};
    thalweg_error error;
    tw_gridded_rain maps = {0};
    tw_rain_survey survey;
    if (is_accepted(tw_gridded_rain_open(&maps, path, NULL, fresh_readers(), &error), &error) &&
        is_accepted(tw_gridded_rain_start(&maps, &georef, &georef.crs, bed, &error), &error) &&
        is_accepted(tw_gridded_rain_survey(&maps, maps.factors.count - 1, &survey, &error),
                    &error)) {
        require(survey.area < 1.01 * 30 * (grid.dimensions == 2 ? 30 : 1) &&
                isfinite(survey.discharge));
        require(tw_gridded_rain_read(&maps, maps.factors.count - 1, field, &error) == THALWEG_OK);
    }
    tw_gridded_rain_close(&maps);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size), *rest = text;
    int file = 0, variable = NC_GLOBAL;
    require(text && nc_create("a.nc", NC_CLOBBER, &file) == NC_NOERR);
    for (char *line = NULL; (line = tw_next_line(&rest));)
        write_line(file, &variable, line);
    free(text);
    require(nc_close(file) == NC_NOERR);
    read_as_terrain();
    read_as_rain("a.nc", tw_grid_2d(3, 3, 10, 10));
    read_as_rain("?.nc", tw_grid_2d(3, 3, 10, 10));
    read_as_rain("a.nc", tw_grid_1d(3, 10));
    return 0;
}
