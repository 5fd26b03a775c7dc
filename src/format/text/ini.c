#include "format/text/ini.h"

#include "base/text.h"
#include "format/text/encoding.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

/* inih's buffer may hold as little as 200 bytes, which a path can exceed. So inih sees only the
 * start of each line, and the value is taken from the whole line. */
typedef struct {
    char *rest, *whole;
    int line;
    tw_ini_entry_fn *take;
    void *context;
    thalweg_status status;
    thalweg_error *error;
} reader;

static thalweg_status check_line(const reader *input)
{
    const char *bracket = input->whole[0] == '[' ? strchr(input->whole, ']') : NULL;
    if (bracket && !strchr("#;", bracket[1 + strspn(bracket + 1, " \t")]))
        return TW_REFUSE(input->error, "text follows the heading; move it to a line of its own");
    return THALWEG_OK;
}

static char *next_line(char *head, int size, void *stream)
{
    reader *input = stream;
    char *line = input->status == THALWEG_OK ? tw_next_line(&input->rest) : NULL;
    if (!line)
        return NULL;
    input->line++;
    /* To inih, an indented line would continue the value before it. */
    input->whole = tw_trim(line);
    input->status = check_line(input);
    if (input->status != THALWEG_OK)
        return NULL;
    head[0] = '\0';
    tw_append(head, (size_t)size - 1, "%s", input->whole);
    return head;
}

static thalweg_status cut_value(char **value, thalweg_error *error)
{
    char *text = tw_trim(*value);
    if (*text == '"' || *text == '\'') {
        char *quote = strchr(text + 1, *text);
        if (!quote || !strchr("#;", quote[1 + strspn(quote + 1, " \t")]))
            return TW_REFUSE(error, "the quotes do not enclose the value; close or remove them");
        *quote = '\0';
        *value = text + 1;
        return THALWEG_OK;
    }
    for (char *mark = text; (mark = strpbrk(mark, "#;")); mark++) {
        if (mark == text || strchr(" \t", mark[-1])) {
            *mark = '\0';
            break;
        }
    }
    *value = tw_trim(text);
    return THALWEG_OK;
}

static int take_entry(void *user, const char *section, const char *key, const char *value_head)
{
    (void)section;
    (void)value_head;
    reader *input = user;
    char *value = input->whole + strcspn(input->whole, "=:") + 1;
    input->status = cut_value(&value, input->error);
    if (input->status == THALWEG_OK)
        input->status = input->take(input->context, key, value, input->line, input->error);
    return input->status == THALWEG_OK;
}

thalweg_status tw_ini_read(const char *path, tw_ini_entry_fn *take, void *context,
                           thalweg_error *error)
{
    char *text = NULL;
    const thalweg_status status = tw_text_read(path, NULL, &text, error);
    reader input = {.rest = text, .take = take, .context = context, .error = error};
    const int first_bad_line =
        status == THALWEG_OK ? ini_parse_stream(next_line, &input, take_entry, &input) : 0;
    free(text);
    TW_TRY(status);

    if (first_bad_line != 0 && (input.status == THALWEG_OK || first_bad_line < input.line))
        return TW_REFUSE(error,
                         "%s:%d: this is not a setting; write NAME = VALUE, or start a "
                         "comment with #",
                         path, first_bad_line);
    if (input.status != THALWEG_OK)
        tw_error_set(error, "%s:%d: %s", path, input.line, error->message);
    return input.status;
}
