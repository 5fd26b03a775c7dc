/* Commands, flags, exit codes and streams. */
#include "cli/program.h"
#include "support/cases.h"

static const struct {
    const char *command;
    int code;
    const char *text;
} calls[] = {
    {"--version 2>/dev/null", 0, "thalweg 0."},
    {"--help 2>/dev/null", 0, "Exit codes"},
    {"run --help 2>/dev/null", 0, "-o, --output PATH"},
    {"schemes 2>/dev/null", 0, "hdr-stable"},
    {"example 2>/dev/null", 0, "valley"},
    {"check bump.ini 2>/dev/null", 0, "a channel of 250 cells of 0.1 m"},
    {"check bump.nc 2>/dev/null", 0, "a run also needs --end"},
    {"check --level=-1 --overwrite bump.nc", 0, "level: -1 m"},
    {"check bump.nc --level -1 --end 1.5min", 0, "time: 90 s"},
    {">/dev/null", 2, "command is missing"},
    {"fly >/dev/null", 2, "choose from run, check"},
    {"run >/dev/null", 2, "case is missing"},
    {"run bump.nc >/dev/null", 2, "--end"},
    {"run bump.nc --end", 2, "end has no value"},
    {"run bump.nc --end --every 1", 2, "end has no value"},
    {"run bump.nc --end 1 h", 2, "cannot both be the case"},
    {"run bump.nc --end 1 -x", 2, "no setting '-x'"},
    {"run bump.nc --edn 1", 2, "nearest is 'end'"},
    {"run absent.nc --end 1", 2, "absent.nc: No such file"},
    {"run bump.ini -o absent/result.nc", 2, "make its directory"},
    {"run bump.ini --summary absent/summary.json", 2, "make its directory"},
    {"run bump.ini -o bump.nc --overwrite", 2, "would replace the input"},
    {"verify --list 2>/dev/null", 0, "Table 8"},
    {"verify lake", 2, "no case 'lake'"},
    {"verify contact --scheme hsr --order 2", 2, "no order '2'"},
    {"verify contact --order 7", 2, "nothing ran"},
    {"verify oblique-30 --scheme godunov", 2, "cannot take a 2D grid"},
    {"verify contact --flux best", 2, "choose from hll"},
    {"verify contact --cells 9", 2, "no flag 'cells'"},
    {"compare bump.nc", 2, "two files"},
    {"compare bump.nc bump.nc --fields level", 2, "there is no level"},
    {"steady bump.ini", 2, "no water flows in"},
    {"steady bump.nc --west discharge:1", 2, "no steady flow exists"},
    {"steady bump.nc --west supercritical:1,0.4 --east open", 2, "no steady flow exists"},
    {"steady bump.nc --west discharge:1.53 --east level:0.66 --regime subcritical", 2,
     "which give: transcritical"},
    {"steady bump.nc --regime calm", 2, "choose from subcritical"},
    {"example lake here", 2, "choose from valley"},
    {"example bump .", 2, "exists"},
    {"schemes >/dev/full", 1, "standard output"},
};

START_TEST(calls_answer_and_write_nothing)
{
    ASSERT_SHELL("thalweg example bump .");
    const shell_result before = shell("cksum *"), ran = shell("thalweg %s", calls[_i].command);
    ck_assert_msg(ran.code == calls[_i].code, "exit %d: %.1500s", ran.code, ran.text);
    ASSERT_CONTAINS(ran.text, calls[_i].text);
    const shell_result after = shell("cksum *");
    ck_assert_str_eq(after.text, before.text);
}
END_TEST

START_TEST(help_and_manual_list_every_setting)
{
    const thalweg_setting_info *setting = NULL;
    for (size_t i = 0; (setting = thalweg_setting_at(i)); i++) {
        ck_assert_msg(shell("thalweg --help | grep -e '--%s '", setting->name).code == 0, "%s",
                      setting->name);
        ASSERT_SHELL("thalweg --manual | tr -d '\\\\' | grep -e '--%sfR'", setting->name);
        ck_assert_msg(
            shell("grep '^|.*`%s`' \"$THALWEG_SOURCE/docs/settings.md\"", setting->name).code == 0,
            "%s", setting->name);
    }
}
END_TEST

static const struct {
    const char *words, *offered;
} completions[] = {{"ch", "check\n"},
                   {"run a.nc --mann", "--manning\n"},
                   {"plot --fr", "--frames\n"},
                   {"run --precision s", "single\n"},
                   {"run a.nc --scheme hdr-", "hdr-stable\n"},
                   {"run a.nc --flux hll-", "hll-cell\n"},
                   {"example st", "storm\n"},
                   {"run de", "\n"}};

START_TEST(bash_completes_commands_flags_and_values)
{
    const shell_result ran = shell("thalweg --completion >c && bash -c '. ./c; COMP_WORDS=(thalweg "
                                   "%s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                                   "_thalweg thalweg ${COMP_WORDS[COMP_CWORD]} "
                                   "${COMP_WORDS[COMP_CWORD - 1]}; echo ${COMPREPLY[@]}'",
                                   completions[_i].words);
    ck_assert_str_eq(ran.text, completions[_i].offered);
}
END_TEST

START_TEST(every_example_runs_and_closes_its_budget)
{
    const char *name = thalweg_example_at((size_t)_i)->name;
    if (strcmp(name, "town") == 0 && !has_gdal("the example town"))
        return;
    ASSERT_SHELL("thalweg example %s a/b && thalweg run a/b/%s.ini --summary s.json >out && "
                 "test ! -s out && test -s a/b/%s_out.nc",
                 name, name, name);
    ck_assert_double_le(fabs(read_json_number("s.json", "volume_error")), 1e-13);
}
END_TEST

START_TEST(a_result_is_replaced_only_on_request)
{
    ASSERT_SHELL("thalweg example bump . && echo precious >bump_out.nc");
    const shell_result refused = shell("thalweg run bump.nc --end 1");
    ck_assert_int_eq(refused.code, 2);
    ASSERT_CONTAINS(refused.text, "--overwrite");
    ASSERT_SHELL("grep precious bump_out.nc && thalweg run bump.nc --end 1 --overwrite");
    ck_assert_uint_eq(read_values("bump_out.nc", "time").count, 21);
}
END_TEST

static const struct {
    const char *arguments;
    bool warns;
} frictions[] = {
    {"flat.nc", true},
    {"flat.nc --manning 0", true},
    {"flat.nc --darcy 0", true},
    {"flat.nc --manning flat.nc:z", true},
    {"flat.nc --land-use flat.nc:patch --land-use-table smooth.csv", true},
    {"flat.nc --scheme weno", true},
    {"flat.nc --manning 0.03", false},
    {"flat.nc --chezy 50", false},
    {"flat.nc --manning flat.nc:patch", false},
    {"flat.nc --land-use flat.nc:z --land-use-table rough.csv", false},
    {"flat.nc --scheme subsonic --kappa 1 --gamma 1.4", false},
    {"bump.nc", false},
};

START_TEST(a_2d_case_without_friction_gets_a_warning)
{
    ASSERT_SHELL("thalweg example bump .");
    write_netcdf("flat.nc", SMALL_GRID "double z(y, x), patch(y, x); " SMALL_CENTRES
                                       "z = 0, 0, 0, 0, 0, 0; patch = 0, 0, 0, 0, 0, 1;");
    write_text("smooth.csv", "class,manning\n0,0\n1,0\n2,0.03\n");
    write_text("rough.csv", "class,manning\n0,0.03\n");
    static const char *const commands[] = {"check", "run"};
    for (size_t k = 0; k < TW_COUNT(commands); k++) {
        const shell_result ran =
            shell("thalweg %s %s --depth 1 --end 1", commands[k], frictions[_i].arguments);
        ck_assert_msg(ran.code == 0, "%.1500s", ran.text);
        const char *warning = strstr(ran.text, "warning: there is no friction anywhere");
        ck_assert_msg((warning != NULL) == frictions[_i].warns, "%.1500s", ran.text);
        if (warning)
            ASSERT_CONTAINS(warning, "set manning");
    }
}
END_TEST

START_TEST(the_bar_shows_only_on_a_terminal)
{
    ASSERT_SHELL("thalweg example valley .");
    const shell_result piped = shell("thalweg run valley.ini --end 5min");
    ck_assert_ptr_null(strchr(piped.text, '\r'));
    /* The run lasts until its bar has been seen. */
    ASSERT_SHELL(
        "script -qfc 'echo $$ >pid; exec thalweg run valley.nc --end 999d --overwrite' log "
        "</dev/null >/dev/null & until grep -qs '\\[\\.*\\] .* left' log || ! kill -0 $!; "
        "do sleep 0.05; done; kill $(cat pid) && wait");
}
END_TEST

void add_command_tests(Suite *suite)
{
    TCase *group = add_group(suite, "command");
    int examples = 0;
    while (thalweg_example_at((size_t)examples))
        examples++;
    ADD_FOR_EACH(group, calls_answer_and_write_nothing, calls);
    tcase_add_test(group, help_and_manual_list_every_setting);

    tcase_add_loop_test(group, every_example_runs_and_closes_its_budget, 0, examples);
    tcase_add_test(group, a_result_is_replaced_only_on_request);
    ADD_FOR_EACH(group, a_2d_case_without_friction_gets_a_warning, frictions);
    if (has_program("bash", "completion"))
        ADD_FOR_EACH(group, bash_completes_commands_flags_and_values, completions);
    if (has_program("script", "the progress bar"))
        tcase_add_test(group, the_bar_shows_only_on_a_terminal);
}
