/* From CASE [settings] to a case, for the commands that take one. */
#include "cli/flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char cli_setting_notes[] =
    "FIELD is a number, FILE or FILE:VARIABLE, where FILE is NetCDF or a GIS raster, or a\n"
    "folder or a pattern of such tiles. An overlay's VALUE is a number, an attribute or z.\n"
    "DURATION is like 90 (seconds), 30min, 2h or 3d. DATE is like 2024-09-27T06:30.\n"
    "SERIES is a number with an optional unit, FILE or FILE:COLUMN, of CSV or a workbook.\n"
    "BOUNDARY is wall, open, periodic, level:SERIES, depth:SERIES, discharge:SERIES (m3/s\n"
    "into the domain), supercritical:DISCHARGE,DEPTH, normal[:SLOPE], rating:FILE,\n"
    "levels:SERIES-FILE,POINTS-FILE or absorbing:SERIES (a wave that comes in).\n"
    "On a side, @FROM..TO limits it to a span, and spans may be repeated.\n"
    "LINE is X1,Y1,X2,Y2,..., a CSV file of x,y, or a vector file as FILE[:LAYER|NAME].\n"
    "Such a file with attributes may also stand for a whole source or structure.\n"
    "Values of a structure may be NAME=VALUE, and name=TEXT names it in the outputs.\n"
    "A level of a structure may be ground+HEIGHT, and the CREST of a weir highest[+HEIGHT].\n"
    "KEY is unit, positive, missing, crs, time, interval, totals, dates, zone, decimal,\n"
    "encoding, direction or axes.\n"
    "LAW is constant:RATE[,INITIAL_LOSS], green-ampt:CONDUCTIVITY,SUCTION,DEFICIT,\n"
    "curve-number:NUMBER or horton:FIRST_RATE,FINAL_RATE,DECAY. Each value is a FIELD, in mm\n"
    "and hours.\n";

/* Quotes WORD for a shell where that is needed. Write errors show when the stream is closed. */
static void write_word(FILE *stream, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-=.,:/@";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    (void)fprintf(stream, " %s", quote);
    for (; *word; word++)
        (void)(*word == '\'' ? fputs("'\\''", stream) : fputc(*word, stream));
    (void)fputs(quote, stream);
}

static thalweg_status record_command(thalweg_case *study, char **words, thalweg_error *error)
{
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    for (; stream && *words; words++)
        write_word(stream, *words);
    thalweg_status status = THALWEG_FAILED;
    *error = (thalweg_error){"out of memory; close other programs"};
    if (stream && fclose(stream) == 0)
        status = thalweg_case_set_command(study, line + 1, error);
    free(line);
    return status;
}

static thalweg_status find_case(cli_arguments arguments, const char **path)
{
    const char *second = NULL;
    if (!cli_next_operand(&arguments, thalweg_setting_at, path))
        return CLI_MISUSE("the case is missing; give a case file (.ini) or a terrain first");
    if (cli_next_operand(&arguments, thalweg_setting_at, &second))
        return CLI_MISUSE("'%s' and '%s' cannot both be the case; put a flag before each value, "
                          "and quote values that hold blanks or wildcards",
                          *path, second);
    return THALWEG_OK;
}

thalweg_status cli_open_case(cli_arguments arguments, const char *own_flag, thalweg_case **study)
{
    const char *path = NULL;
    *study = NULL;
    if (find_case(arguments, &path) != THALWEG_OK)
        return THALWEG_BAD_INPUT;

    thalweg_error error;
    thalweg_status status = thalweg_case_open(path, study, &error);
    cli_item item;
    while (status == THALWEG_OK && cli_next_item(&arguments, thalweg_setting_at, &item))
        if (item.name[0] && !(own_flag && strcmp(item.name, own_flag) == 0))
            status = thalweg_case_set(*study, item.name, item.value, &error);
    if (status == THALWEG_OK)
        status = record_command(*study, arguments.whole_command, &error);
    if (status == THALWEG_OK)
        thalweg_case_share(*study, arguments.team);
    return cli_report(thalweg_team_agree(arguments.team, status, &error), &error);
}
