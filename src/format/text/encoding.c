#include "format/text/encoding.h"

#include "base/memory.h"
#include "base/path.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* One byte of any encoding becomes at most this many bytes of UTF-8. */
enum { MOST_GROWTH = 3 };

typedef struct {
    char *at;
    size_t count;
} bytes;

static thalweg_status read_bytes(const char *path, bytes *content, thalweg_error *error)
{
    struct stat status;
    TW_TRY(tw_path_check_input(path, error));
    if (stat(path, &status) != 0)
        return TW_REFUSE(error, "%s: %s; check the file", path, strerror(errno));
    if (status.st_size > TW_LONGEST_TEXT)
        return TW_REFUSE(error,
                         "%s: a text file may have up to %d MB; cut it to the rows and columns "
                         "that the run needs",
                         path, TW_LONGEST_TEXT >> 20);
    content->count = (size_t)status.st_size;
    TW_TRY(TW_ALLOCATE(content->at, content->count + sizeof(uint32_t), error));
    FILE *file = fopen(path, "rb");
    const bool is_read = file && fread(content->at, 1, content->count, file) == content->count;
    if (file)
        (void)fclose(file); /* it was only read */
    return is_read ? THALWEG_OK
                   : TW_REFUSE(
                         error,
                         "%s: cannot be read to its end; check that no other program is writing it",
                         path);
}

/* Detects UTF-16 or UTF-32 from the byte order mark, or from the zero bytes that ASCII letters have
 * in UTF-16. NULL for any other encoding. */
static const char *wide_encoding(bytes content)
{
    const char *start = content.at;
    if (content.count >= 4 && memcmp(start, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(start, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (memcmp(start, "\xFF\xFE", 2) == 0 || (start[0] && !start[1] && start[2] && !start[3]))
        return "UTF-16LE";
    if (memcmp(start, "\xFE\xFF", 2) == 0 || (!start[0] && start[1] && !start[2] && start[3]))
        return "UTF-16BE";
    return NULL;
}

static bool is_open(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

/* Bytes that the converter MAIN rejects go one by one to SPARE, if that is open. */
static bool convert(iconv_t main, iconv_t spare, bytes from, bytes *to)
{
    char *next = to->at;
    size_t room = to->count;
    while (iconv(main, &from.at, &from.count, &next, &room) == (size_t)-1) {
        size_t one = 1;
        if (errno == E2BIG || !is_open(spare) ||
            iconv(spare, &from.at, &one, &next, &room) == (size_t)-1)
            return false;
        from.count--;
    }
    to->count -= room;
    return true;
}

static thalweg_status decode(const char *path, const char *encoding, bytes from, bytes *to,
                             thalweg_error *error)
{
    if (memcmp(from.at, "PK\3\4", 4) == 0 || memcmp(from.at, "\xD0\xCF\x11\xE0", 4) == 0)
        return TW_REFUSE(error,
                         "%s: this is a workbook or an archive; save the sheet as CSV, or in a "
                         "file that ends in .xlsx",
                         path);
    const char *wide = wide_encoding(from), *name = wide ? wide : encoding;
    to->count = MOST_GROWTH * from.count;
    TW_TRY(TW_ALLOCATE(to->at, to->count + 1, error));
    iconv_t main = iconv_open("UTF-8", name ? name : "UTF-8");
    if (!is_open(main))
        return TW_REFUSE(error, "%s: the encoding '%s' is unknown; `iconv -l` lists the names",
                         path, name ? name : "UTF-8");
    iconv_t spare = iconv_open("UTF-8", "WINDOWS-1252");
    const bool is_whole = convert(main, name ? main : spare, from, to);
    (void)iconv_close(main); /* it fails only for a descriptor that is not open */
    if (is_open(spare))
        (void)iconv_close(spare);
    if (is_whole && strlen(to->at) == to->count)
        return THALWEG_OK;
    return TW_REFUSE(error,
                     "%s: this is not plain text in %s, or it is cut short; save it as UTF-8, or "
                     "--assume %s:encoding=NAME",
                     path, name ? name : "UTF-8 or Windows-1252", path);
}

/* Replacement is in place, so no plain form may be longer than what it replaces. */
static const struct {
    const char *typed, *plain;
} look_alikes[] = {
    {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},     {"\x1A", ""},     {"\uFEFF", ""},
    {"\u200B", ""},   {"\u00A0", " "}, {"\u2009", " "},  {"\u202F", " "},  {"\u3000", " "},
    {"\u2212", "-"},  {"\u2013", "-"}, {"\u201C", "\""}, {"\u201D", "\""}, {"\u2019", "'"},
    {"\u2018", "'"},  {"\uFF08", "("}, {"\uFF09", ")"},
};

static void make_plain(char *text)
{
    char *kept = text;
    while (*text) {
        size_t k = *text >= ' ' && *text <= '~' ? TW_COUNT(look_alikes) : 0;
        while (k < TW_COUNT(look_alikes) &&
               strncmp(text, look_alikes[k].typed, strlen(look_alikes[k].typed)) != 0)
            k++;
        if (k == TW_COUNT(look_alikes)) {
            *kept++ = *text++;
            continue;
        }
        text += strlen(look_alikes[k].typed);
        if (*look_alikes[k].plain)
            *kept++ = *look_alikes[k].plain;
    }
    *kept = '\0';
}

static thalweg_status check_lines(const char *path, const char *text, thalweg_error *error)
{
    int line = 1;
    for (const char *start = text; *text; text++) {
        if (*text == '\n') {
            line++;
            start = text + 1;
        } else if (text - start >= TW_LONGEST_TEXT_LINE) {
            return TW_REFUSE(
                error, "%s:%d: a line may have up to %d bytes; check that this is the right file",
                path, line, TW_LONGEST_TEXT_LINE);
        }
    }
    return THALWEG_OK;
}

thalweg_status tw_text_read(const char *path, const char *encoding, char **text,
                            thalweg_error *error)
{
    bytes stored = {0}, decoded = {0};
    thalweg_status status = read_bytes(path, &stored, error);
    if (status == THALWEG_OK)
        status = decode(path, encoding, stored, &decoded, error);
    free(stored.at);
    *text = decoded.at;
    TW_TRY(status);
    return tw_text_make_plain(path, *text, error);
}

thalweg_status tw_text_make_plain(const char *path, char *text, thalweg_error *error)
{
    make_plain(text);
    return check_lines(path, text, error);
}

char *tw_next_line(char **rest)
{
    char *line = *rest, *end = line;
    while (*end && *end != '\n')
        end++;
    if (!*line)
        return NULL;
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return line;
}
