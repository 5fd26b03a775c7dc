#include "format/raster/ascii_grid.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define ESRI_KEYS "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value"
#define GRASS_KEYS "north: south: east: west: rows: cols: null: type: multiplier: proj: zone:"

enum { LONGEST_WORD = 127 };

enum { NORTH, SOUTH, EAST, WEST, ROWS, COLUMNS, MULTIPLIER, NUMBERS };

typedef struct {
    FILE *file;
    FILE *copy; /* may be NULL; checked with ferror() at the end */
    const char *path;
    int line;
    int width; /* bytes per character: 2 in UTF-16 */
    bool is_grass, has_header, has_word, ends_line;
    char word[LONGEST_WORD + 1], null[LONGEST_WORD + 1];
    double numbers[NUMBERS];
} scanner;

static bool is_blank(int byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == '\x1A';
}

/* In UTF-16, one of the two bytes of an ASCII character is zero. Other characters become '?'. */
static int next_character(const scanner *scan)
{
    const int byte = getc_unlocked(scan->file),
              second = scan->width == 2 ? getc_unlocked(scan->file) : 0;
    return byte == EOF || second == EOF ? EOF : byte && second ? '?' : byte | second;
}

/* Returns whether there was one. */
static bool skip_byte_order_mark(scanner *scan)
{
    const int first = getc_unlocked(scan->file), second = getc_unlocked(scan->file);
    scan->width = (first == 0xFF && second == 0xFE) || (first == 0xFE && second == 0xFF) ? 2 : 1;
    if (scan->width == 2 || (first == 0xEF && second == 0xBB && getc_unlocked(scan->file) == 0xBF))
        return true;
    rewind(scan->file);
    return false;
}

/* Reads the next word; a colon also ends a key. A word that is too long, or holds a zero byte, gets
 * a question mark so that it cannot pass as a number. */
static bool next_word(scanner *scan)
{
    int byte = 0;
    scan->line += scan->ends_line;
    while (is_blank(byte = next_character(scan)))
        scan->line += byte == '\n';
    size_t length = 0;
    for (; byte != EOF && !is_blank(byte); byte = next_character(scan)) {
        if (length < LONGEST_WORD)
            scan->word[length++] = (char)(byte == ',' ? '.' : byte ? byte : '?');
        else
            scan->word[length - 1] = '?';
        if (byte == ':' && scan->word[0] >= 'A')
            break;
    }
    scan->word[length] = '\0';
    scan->ends_line = byte == '\n';
    return scan->has_word = length > 0;
}

static bool is_nan(const char *word)
{
    return tw_is_among(word, "nan -nan");
}

static thalweg_status refuse_word(const scanner *scan, thalweg_error *error)
{
    return TW_REFUSE(error, "%s:%d: '%s' is not a number; correct it, or write the grid's %s there",
                     scan->path, scan->line, scan->word, scan->is_grass ? "null" : "NODATA_value");
}

static thalweg_status read_entry(scanner *scan, const char *key, thalweg_error *error)
{
    static const char *const names[NUMBERS] = {
        "north:", "south:", "east:", "west:", "rows: nrows", "cols: ncols", "multiplier:"};
    double value = NAN;
    if (!next_word(scan) || !(tw_number_parse(scan->word, &value) || is_nan(scan->word) ||
                              tw_is_among(key, "null: type:")))
        return refuse_word(scan, error);
    for (int k = 0; k < NUMBERS; k++)
        if (tw_is_among(key, names[k]))
            scan->numbers[k] = value;
    if (tw_is_among(key, "null:"))
        memcpy(scan->null, scan->word, sizeof scan->null);
    if (scan->copy && !scan->is_grass)
        (void)fprintf(scan->copy, "%s %s\n", key, scan->word);
    return THALWEG_OK;
}

/* Leaves the grid's first value in scan->word. */
static thalweg_status read_header(scanner *scan, thalweg_error *error)
{
    for (int k = 0; k < NUMBERS; k++)
        scan->numbers[k] = k == MULTIPLIER ? 1 : NAN;
    next_word(scan);
    scan->is_grass = tw_is_among(scan->word, GRASS_KEYS);
    tw_append(scan->null, sizeof scan->null, "%s", scan->is_grass ? "*" : "");
    for (; tw_is_among(scan->word, scan->is_grass ? GRASS_KEYS : ESRI_KEYS); next_word(scan)) {
        char key[sizeof scan->word];
        memcpy(key, scan->word, sizeof key);
        scan->has_header = true;
        TW_TRY(read_entry(scan, key, error));
    }
    return THALWEG_OK;
}

static thalweg_status translate_grass_header(const scanner *scan, thalweg_error *error)
{
    const double *n = scan->numbers;
    const double dx = (n[EAST] - n[WEST]) / n[COLUMNS], dy = (n[NORTH] - n[SOUTH]) / n[ROWS];
    if (!(dx > 0 && dy > 0 && isfinite(dx + dy + n[MULTIPLIER])))
        return TW_REFUSE(
            error,
            "%s: its header gives no cells; it needs north, south, east, west, rows and cols",
            scan->path);
    (void)fprintf(scan->copy, "ncols %s\nnrows %s\nxllcorner %s\nyllcorner %s\ndx %s\ndy %s\n",
                  tw_number_text(n[COLUMNS]).text, tw_number_text(n[ROWS]).text,
                  tw_number_text(n[WEST]).text, tw_number_text(n[SOUTH]).text,
                  tw_number_text(dx).text, tw_number_text(dy).text);
    return THALWEG_OK;
}

/* Checks a value and copies it. The space before it keeps GDAL from taking nan for a header key. */
static thalweg_status take_value(const scanner *scan, thalweg_error *error)
{
    double value = NAN, null = NAN;
    const bool is_number = tw_number_parse(scan->word, &value);
    const bool is_null = is_number
                             ? *scan->null && tw_number_parse(scan->null, &null) && value == null
                             : is_nan(scan->word) || strcmp(scan->word, scan->null) == 0;
    const double scaled = value * scan->numbers[MULTIPLIER];
    if (!is_null && !isfinite(scaled))
        return refuse_word(scan, error);
    if (scan->copy)
        (void)fprintf(scan->copy, " %s",
                      is_null           ? "nan"
                      : scaled == value ? scan->word
                                        : tw_number_text(scaled).text);
    return THALWEG_OK;
}

static thalweg_status scan_grid(scanner *scan, thalweg_error *error)
{
    (void)skip_byte_order_mark(scan);
    TW_TRY(read_header(scan, error));
    if (scan->copy && scan->is_grass)
        TW_TRY(translate_grass_header(scan, error));
    double count = 0;
    for (; scan->has_word; next_word(scan)) {
        TW_TRY(take_value(scan, error));
        count++;
    }
    if (ferror(scan->file))
        return TW_REFUSE(error, "%s: %s; check the file", scan->path, strerror(errno));
    const double cells = scan->numbers[ROWS] * scan->numbers[COLUMNS];
    if (count != cells)
        return TW_REFUSE(error,
                         "%s: it has %.0f values, and its header counts %.0f; if it is cut short, "
                         "copy it again, and else correct %s",
                         scan->path, count, isnan(cells) ? 0 : cells,
                         scan->is_grass ? "rows and cols" : "ncols and nrows");
    return THALWEG_OK;
}

static thalweg_status scan_file(const char *path, const tw_bytes *content, FILE *copy,
                                thalweg_error *error)
{
    scanner scan = {.file = content ? fmemopen(content->at, content->count, "r") : fopen(path, "r"),
                    .copy = copy,
                    .path = path,
                    .line = 1};
    if (!scan.file)
        return TW_REFUSE(error, "%s: %s; check the file", path, strerror(errno));
    const thalweg_status status = scan_grid(&scan, error);
    (void)fclose(scan.file); /* it was only read */
    return status;
}

tw_grid_form tw_ascii_grid_form(tw_bytes start)
{
    scanner scan = {.file = start.count > 0 ? fmemopen(start.at, start.count, "r") : NULL,
                    .path = ""};
    if (!scan.file)
        return TW_NO_TEXT_GRID;
    const bool has_mark = skip_byte_order_mark(&scan);
    thalweg_error ignored; /* the full check reports it later */
    (void)read_header(&scan, &ignored);
    (void)fclose(scan.file);
    if (!scan.has_header)
        return TW_NO_TEXT_GRID;
    return has_mark || scan.is_grass || is_nan(scan.word) ? TW_GRID_TO_REWRITE : TW_PLAIN_GRID;
}

thalweg_status tw_ascii_grid_check(const char *path, thalweg_error *error)
{
    return scan_file(path, NULL, NULL, error);
}

thalweg_status tw_ascii_grid_rewrite(const char *path, const tw_bytes *content, tw_bytes *plain,
                                     thalweg_error *error)
{
    *plain = (tw_bytes){0};
    FILE *copy = open_memstream(&plain->at, &plain->count);
    if (!copy)
        return TW_OUT_OF_MEMORY(error);
    const thalweg_status status = scan_file(path, content, copy, error);
    const bool has_fault = fputc('\n', copy) == EOF || ferror(copy);
    return (fclose(copy) != 0 || has_fault) && status == THALWEG_OK ? TW_OUT_OF_MEMORY(error)
                                                                    : status;
}
