#include "format/table/split.h"

#include "base/memory.h"
#include "base/text.h"
#include "format/text/date.h"
#include "format/text/number.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

thalweg_status tw_split_line_create(tw_split_line *cells, size_t longest, thalweg_error *error)
{
    *cells = (tw_split_line){.separator = ','};
    TW_TRY(TW_ALLOCATE(cells->at, longest + 1, error));
    return TW_ALLOCATE(cells->copy, longest + 1, error);
}

void tw_split_line_free(tw_split_line *cells)
{
    free(cells->at);
    free(cells->copy);
    *cells = (tw_split_line){0};
}

static bool starts_with_clock(const char *text)
{
    const size_t digits = strspn(text, TW_DIGITS);
    return digits > 0 && text[digits] == ':';
}

bool tw_is_value(const char *cell)
{
    return tw_is_numeral(cell) || tw_is_date(cell) || starts_with_clock(cell);
}

/* In a table separated by spaces, a unit in brackets stays with its heading, and a time and a zone
 * stay with their date. */
static char *end_of_word(char *cell)
{
    char *end = cell + strcspn(cell, BLANKS);
    char *next = end + strspn(end, BLANKS);
    if (*next == '(' || *next == '[') {
        end = next + 1 + strcspn(next + 1, "([)]");
        return end + strcspn(end, BLANKS);
    }
    if (!starts_with_clock(next) || !tw_is_date(cell))
        return end;
    for (int words = 0; words < 3; words++) {
        end = next + strcspn(next, BLANKS);
        next = end + strspn(end, BLANKS);
        char word[48] = "";
        double zone = 0;
        tw_append(word, sizeof word, "%.*s", (int)strcspn(next, BLANKS), next);
        if (!tw_is_among(word, "am pm") && !tw_is_region(word) &&
            !(*word >= 'A' && tw_zone_parse(word, &zone)))
            break;
    }
    return end;
}

/* Takes the quotes off in place, and returns what follows them; or NULL if they are left open. */
static char *unquote(char *cell)
{
    char *kept = cell, *rest = cell + 1;
    for (; *rest != '"' || *++rest == '"'; rest++) { /* "" stands for " */
        if (!*rest)
            return NULL;
        *kept++ = *rest;
    }
    *kept = '\0';
    return rest;
}

/* Cuts the next cell off *LINE, which is NULL after the last. */
static const char *cut_cell(tw_split_line *cells, char **line)
{
    const char separator = cells->separator, *blanks = separator == '\t' ? " " : BLANKS;
    char *cell = *line + strspn(*line, blanks), *end = *cell == '"' ? unquote(cell) : cell;
    *line = NULL;
    if (!end) {
        cells->has_stray_quote = true;
        return cell;
    }
    const bool is_quoted = end != cell;
    const char *after_blanks = end + strspn(end, blanks);
    if (separator != ' ')
        end += strcspn(end, (char[]){separator, '\0'});
    else
        end = is_quoted ? end + strcspn(end, BLANKS) : end_of_word(cell);
    cells->has_stray_quote |= is_quoted && after_blanks < end;
    if (*end && (separator != ' ' || end[strspn(end, BLANKS)]))
        *line = end + 1;
    *end = '\0';
    return tw_trim(cell);
}

void tw_split_line_cut(tw_split_line *cells, char *line)
{
    cells->count = cells->filled = cells->width = 0;
    cells->has_stray_quote = false;
    while (line) {
        const char *cell = cut_cell(cells, &line);
        cells->at[cells->count++] = cell;
        cells->filled += *cell != '\0';
        cells->width = *cell ? cells->count : cells->width;
    }
}

void tw_split_line_view(tw_split_line *cells, const char *line)
{
    memcpy(cells->copy, line, strlen(line) + 1);
    tw_split_line_cut(cells, cells->copy);
    cells->values = 0;
    for (int k = 0; k < cells->width; k++)
        cells->values += tw_is_value(cells->at[k]);
}

/* How many lines a separator splits into rows, and into rows of nothing but values. */
typedef struct {
    int rows, clean;
    bool is_ragged;
} merit;

static merit try_separator(tw_split_line *cells, char separator, const tw_text_line *sample,
                           int count)
{
    merit found = {0};
    cells->separator = separator;
    for (int k = 0, usual = 0; k < count; k++) {
        tw_split_line_view(cells, sample[k].text);
        const size_t length = strlen(cells->at[0]);
        if (cells->filled < 2 || cells->values == 0 ||
            (cells->has_stray_quote && separator == ' ') ||
            (length > 0 && strchr(",;", cells->at[0][length - 1])))
            continue;
        found.is_ragged |= found.rows++ > 0 && cells->count != usual;
        found.clean += cells->values == cells->width;
        usual = cells->count;
    }
    return found;
}

/* Separators are tried in order, from the least likely to occur inside a cell. Spaces win only over
 * commas that are decimal marks, and over tabs that merely align. */
void tw_split_line_choose_separator(tw_split_line *cells, const tw_text_line *sample, int count)
{
    static const char separators[] = "\t;|,";
    const merit blank = try_separator(cells, ' ', sample, count);
    merit merits[sizeof separators - 1];
    int most = blank.clean;
    for (size_t k = 0; k < TW_COUNT(merits); k++) {
        merits[k] = try_separator(cells, separators[k], sample, count);
        most = merits[k].rows > most ? merits[k].rows : most;
    }
    cells->separator = blank.rows > 0 ? ' ' : ',';
    for (size_t k = 0; k < TW_COUNT(merits); k++) {
        const merit *own = &merits[k];
        const bool may_yield =
            separators[k] == ',' ||
            (separators[k] == '\t' && (own->is_ragged || own->rows < blank.clean));
        if (own->rows == 0 || 2 * own->rows < most)
            continue;
        cells->separator = (char)(may_yield && blank.clean > own->clean && blank.clean >= own->rows
                                      ? ' '
                                      : separators[k]);
        return;
    }
}
