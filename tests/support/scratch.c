/* Scratch directories, and commands that run in them. */
#include "config.h"

#include "base/path.h"
#include "base/text.h"
#include "support/support.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* It only catches a test that hangs. */
enum { TIMEOUT_SECONDS = 900 };

static char scratch[4096];

static void enter_scratch(void)
{
    const char *parent = getenv("TMPDIR");
    scratch[0] = '\0';
    tw_append(scratch, sizeof scratch, "%s/thalweg-test-XXXXXX", parent ? parent : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(scratch));
    ck_assert_int_eq(chdir(scratch), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

/* A test that fails does not get here, so its files remain for study. */
static void leave_scratch(void)
{
    ck_assert_int_eq(chdir("/"), 0);
    ck_assert_int_eq(nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
}

TCase *add_group(Suite *suite, const char *name)
{
    TCase *group = tcase_create(name);
    tcase_set_timeout(group, TIMEOUT_SECONDS);
    tcase_add_checked_fixture(group, enter_scratch, leave_scratch);
    suite_add_tcase(suite, group);
    return group;
}

shell_result shell(const char *format, ...)
{
    char command[8192] = "exec 2>&1; ";
    const size_t used = strlen(command);
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(command + used, sizeof command - used, format, arguments);
    va_end(arguments);

    shell_result result = {.code = -1, .text = "the command could not be started"};
    FILE *output =
        length > 0 && (size_t)length < sizeof command - used ? popen(command, "r") : NULL;
    if (!output)
        return result;
    result.text[fread(result.text, 1, sizeof result.text - 1, output)] = '\0';
    while (fgetc(output) != EOF)
        continue;
    const int status = pclose(output);
    result.code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return result;
}

bool has_program(const char *name, const char *purpose)
{
    const bool found = shell("command -v %s", name).code == 0;
    if (!found)
        (void)fprintf(stderr, "skipped: the tests of %s need the program %s\n", purpose, name);
    return found;
}

bool has_gdal(const char *purpose)
{
#ifdef TW_GDAL_LIBRARY
    return has_program("ncgen", purpose) && has_program("gdal_translate", purpose);
#else
    (void)fprintf(stderr, "skipped: the tests of %s need a build with GDAL\n", purpose);
    return false;
#endif
}

void write_text(const char *path, const char *text)
{
    thalweg_error error;
    ASSERT_OK(tw_path_write_text(path, text, &error));
}

void write_netcdf(const char *path, const char *cdl)
{
    write_text("body.cdl", cdl);
    ASSERT_SHELL("{ echo 'netcdf made {'; cat body.cdl; echo '}'; } | ncgen %s -o '%s'",
                 strstr(cdl, "group:") ? "-k nc4" : "", path);
}
