#include "support/cases.h"

#include "case/build/build.h"
#include "example/synthetic.h"
#include "support/models.h"

#include <stdarg.h>

void load_case(loaded *result, const char *path, const char *const *settings)
{
    *result = (loaded){0};
    result->status = thalweg_case_open(path, &result->study, &result->error);
    for (; result->status == THALWEG_OK && settings && *settings; settings += 2)
        result->status = thalweg_case_set(result->study, settings[0], settings[1], &result->error);
    if (result->status == THALWEG_OK)
        result->status = tw_setup_load(&result->setup, result->study, NULL, &result->error);
}

void free_case(loaded *result)
{
    tw_setup_free(&result->setup);
    thalweg_case_free(result->study);
}

void write_terrain(const char *path, tw_grid grid, tw_formula_fn *formula)
{
    thalweg_error error;
    ASSERT_OK(tw_synthetic_write(path, "test", &grid, formula, false, &error));
}

void write_case(const char *format, ...)
{
    char text[2048] = "terrain = dem.nc\n";
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text + used, sizeof text - used, format, arguments);
    va_end(arguments);
    ck_assert(length >= 0 && (size_t)length < sizeof text - used);
    write_text("case.ini", text);
}

void finish_case(loaded *result)
{
    ck_assert_msg(result->status == THALWEG_OK, "%s", result->error.message);
    run_model(&result->setup.model, result->setup.options.end);
    ck_assert_double_le(fabs(tw_model_volume_error(&result->setup.model)), 1e-12);
}

void assert_lines_refused(const char *lines, const char *message)
{
    loaded got;
    LOAD_LINES(&got, "%s", lines);
    ck_assert_int_eq(got.status, THALWEG_BAD_INPUT);
    ASSERT_CONTAINS(got.error.message, message);
    free_case(&got);
}

tw_exchange volumes_of(const loaded *result, const char *term)
{
    const tw_budget *budget = &result->setup.model.physics.budget;
    const int found = tw_budget_find(budget, term);
    ck_assert_msg(found >= 0, "there is no term %s", term);
    return (tw_exchange){tw_sum_value(budget->terms[found].in),
                         tw_sum_value(budget->terms[found].out)};
}
