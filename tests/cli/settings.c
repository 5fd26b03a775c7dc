/* The table of settings, against the manual and against the first release. */
#include "case/settings.h"
#include "base/text.h"
#include "cli/program.h"

/* The rows of the manual's table of settings, without its head. */
static shell_result manual_rows(void)
{
    const shell_result rows = shell(
        "sed -n '/^| setting | value/,/^$/p' \"$THALWEG_SOURCE/docs/settings.md\" | grep '^| `'");
    ck_assert_int_eq(rows.code, 0);
    return rows;
}

static const char *row_of(char *rows, const char *name)
{
    char quoted[64] = "";
    tw_append(quoted, sizeof quoted, "`%s`", name);
    for (char *rest = NULL, *row = strtok_r(rows, "\n", &rest); row;
         row = strtok_r(NULL, "\n", &rest)) {
        const char *found = strstr(row, quoted);
        if (found && found < strchr(row + 1, '|'))
            return row;
    }
    return NULL;
}

START_TEST(the_manual_has_each_setting_with_its_default)
{
    const thalweg_setting_info *info = tw_settings[_i].info;
    shell_result rows = manual_rows();
    const char *row = row_of(rows.text, info->name);
    ck_assert_msg(row != NULL, "docs/settings.md has no row for %s", info->name);
    if (tw_setting_has(_i, TW_HAS_DEFAULT))
        ASSERT_CONTAINS(row, info->fallback);
    ck_assert_msg((strstr(row, "repeatable") != NULL) == tw_setting_has(_i, TW_REPEATS), "%s: %s",
                  info->name, row);
}
END_TEST

START_TEST(the_manual_has_no_other_setting)
{
    shell_result rows = manual_rows();
    thalweg_error error;
    int setting = 0, count = 0;
    for (char *rest = NULL, *row = strtok_r(rows.text, "\n", &rest); row;
         row = strtok_r(NULL, "\n", &rest)) {
        *strchr(row + 1, '|') = '\0';
        for (char *start = row, *end = NULL; (start = strchr(start, '`')); start = end + 1) {
            end = strchr(++start, '`');
            *end = '\0';
            if (*start != '-') {
                ASSERT_OK(tw_setting_find(start, &setting, &error));
                count++;
            }
        }
    }
    ck_assert_int_eq(count, TW_SETTINGS);
}
END_TEST

START_TEST(the_catalogue_starts_as_in_the_first_release)
{
    static const char first[] =
        "terrain depth level qx qy u v manning chezy darcy land-use doping land-use-table crs "
        "cell-size extent assume start end until-steady scheme order flux detector-constant cutoff "
        "cfl gravity kappa gamma voltage precision simd west east south north boundary source pump "
        "culvert weir rain evaporation infiltration gauges sections output every gauge-every "
        "fields store budget-form arrival-depth overwrite summary checkpoint checkpoint-every "
        "resume ";
    char names[4096] = " ";
    size_t count = 0;
    for (const thalweg_setting_info *info = NULL; (info = thalweg_setting_at(count)); count++) {
        char word[64] = "";
        tw_append(word, sizeof word, " %s ", info->name);
        ck_assert_msg(!strstr(names, word), "%s is listed twice", info->name);
        tw_append(names, sizeof names, "%s ", info->name);
    }
    ck_assert_uint_eq(count, TW_SETTINGS);
    ck_assert_msg(strncmp(names + 1, first, strlen(first)) == 0, "%s", names);
}
END_TEST

void add_settings_tests(Suite *suite)
{
    TCase *group = add_group(suite, "settings");
    tcase_add_loop_test(group, the_manual_has_each_setting_with_its_default, 0, TW_SETTINGS);
    tcase_add_test(group, the_manual_has_no_other_setting);
    tcase_add_test(group, the_catalogue_starts_as_in_the_first_release);
}
