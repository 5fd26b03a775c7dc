#include "format/text/ini.h"
#include "base/text.h"
#include "format/text/encoding.h"
#include "unit.h"

typedef struct {
    char text[4096];
} transcript;

static thalweg_status transcribe(void *context, const char *key, const char *value, int line,
                                 thalweg_error *error)
{
    (void)error;
    transcript *entries = context;
    tw_append(entries->text, sizeof entries->text, "%d:%s=%s|", line, key, value);
    return THALWEG_OK;
}

static transcript read_file(void)
{
    transcript entries = {""};
    thalweg_error error;
    if (tw_ini_read("case.ini", transcribe, &entries, &error) != THALWEG_OK)
        tw_append(entries.text, sizeof entries.text, "%s", error.message);
    return entries;
}

static const struct {
    const char *file, *expected;
} files[] = {
    {"\xEF\xBB\xBF"
     "a = 1\r\n\r\nb=2",
     "1:a=1|3:b=2|"},
    {"[run] # heading\n  a = 1\n\tb: c:d\n", "2:a=1|3:b=c:d|"},
    {"; one\n# two\na = 1 # three\nb = x#y;z ; four\n", "3:a=1|4:b=x#y;z|"},
    {"a = \"my #1 ; file\" # note\nb = '2'\n", "1:a=my #1 ; file|2:b=2|"},
    {"a = 1\nnonsense\n", "case.ini:2: this is not a setting"},
    {"a = \"open\n", "case.ini:1: the quotes"},
    {"[run] a = 1\n", "case.ini:1: text follows the heading"},
    {"a = 1\rb = 2\r", "1:a=1|2:b=2|"},
    {"a = d\xE9"
     "bit\nb\xC2\xA0= \xE2\x80\x9Cx y\xE2\x80\x9D\n",
     "1:a=débit|2:b=x y|"},
    {"PK\3\4 and more", "workbook"},
};

START_TEST(files_are_read_or_refused)
{
    write_text("case.ini", files[_i].file);
    const transcript entries = read_file();
    ASSERT_CONTAINS(entries.text, files[_i].expected);
}
END_TEST

START_TEST(long_lines_stay_whole)
{
    ASSERT_SHELL("printf 'a = %%03000dx\\nb = 2\\n' 7 >case.ini");
    const transcript entries = read_file();
    ck_assert_uint_eq(strlen(entries.text), strlen("1:a=x|2:b=2|") + 3000);
    ASSERT_CONTAINS(entries.text, "07x|2:b=2|");
}
END_TEST

static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "WINDOWS-1252"};

START_TEST(every_encoding_gives_the_same_text)
{
    write_text("plain.ini", "a = Évêque €\r\nb = 2\r\n");
    ASSERT_SHELL("iconv -f UTF-8 -t %s plain.ini >case.ini", encodings[_i]);
    const transcript entries = read_file();
    ck_assert_str_eq(entries.text, "1:a=Évêque €|2:b=2|");
}
END_TEST

START_TEST(a_line_beyond_the_limit_is_refused)
{
    ASSERT_SHELL("{ echo a = 1; head -c %d /dev/zero | tr '\\0' x; } >case.ini",
                 TW_LONGEST_TEXT_LINE + 1);
    const transcript entries = read_file();
    ASSERT_CONTAINS(entries.text, "case.ini:2: a line may have up to 1048576 bytes");
}
END_TEST

void add_ini_tests(Suite *suite)
{
    TCase *group = add_group(suite, "ini");
    ADD_FOR_EACH(group, files_are_read_or_refused, files);
    tcase_add_test(group, long_lines_stay_whole);
    ADD_FOR_EACH(group, every_encoding_gives_the_same_text, encodings);
    tcase_add_test(group, a_line_beyond_the_limit_is_refused);
}
