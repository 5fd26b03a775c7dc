/* The steady flow of a case, as a file. */
#include "base/path.h"
#include "base/text.h"
#include "case/build/build.h"
#include "case/setup.h"
#include "exact/profile.h"
#include "result/snapshot.h"

#include <stdlib.h>
#include <string.h>

static const char *const regime_names[TW_REGIMES] = {
    [TW_ALL_SUBCRITICAL] = "subcritical",
    [TW_ALL_SUPERCRITICAL] = "supercritical",
    [TW_TRANSCRITICAL] = "transcritical",
    [TW_WITH_JUMP] = "jump",
};

static thalweg_status check_regime(const char *wanted, thalweg_error *error)
{
    tw_list known = {""};
    for (int regime = 0; regime < TW_REGIMES; regime++) {
        if (!wanted || strcmp(wanted, regime_names[regime]) == 0)
            return THALWEG_OK;
        tw_list_add(&known, regime_names[regime]);
    }
    return TW_REFUSE(error, "--regime: there is no regime '%s'; choose from %s", wanted,
                     known.text);
}

static tw_list describe(const tw_profile *profile, const tw_grid *grid)
{
    tw_list words = {""};
    tw_append(words.text, sizeof words.text, "%s, with qx = %g m2/s", regime_names[profile->regime],
              profile->discharge);
    if (profile->control >= 0)
        tw_append(words.text, sizeof words.text, "; critical at %s",
                  tw_grid_place(grid, profile->control, 0).text);
    if (!isnan(profile->jump))
        tw_append(words.text, sizeof words.text, "; the jump stands at x = %.10g", profile->jump);
    return words;
}

static thalweg_status solve(tw_setup *setup, const thalweg_case *study, const char *regime,
                            const thalweg_observer *observer, thalweg_error *error)
{
    TW_TRY(tw_setup_load(setup, study, NULL, error));
    if (setup->cover_count > 0)
        return tw_given_locate(
            setup->covers[0].given,
            TW_REFUSE(error, "a steady flow needs constant values; give a number"), error);
    tw_profile profile;
    TW_TRY(tw_error_locate(tw_profile_solve(&setup->model, &profile, error), error, study->path));
    const tw_list found = describe(&profile, &setup->georef.grid);
    if (regime && strcmp(regime, regime_names[profile.regime]) != 0)
        return TW_REFUSE(error,
                         "%s: no steady flow of the regime '%s' exists between these ends, which "
                         "give: %s; change the discharge or the outlet",
                         study->path, regime, found.text);

    const char *output = setup->options.paths[TW_RESULT];
    TW_TRY(tw_output_lock_take(&setup->locks[TW_RESULT], output, error));
    TW_TRY(tw_path_check_output(output, setup->options.overwrite, error));
    char title[sizeof found.text + 32] = "Steady flow: ";
    tw_append(title, sizeof title, "%s", found.text);
    TW_TRY(tw_snapshot_write(output, &setup->georef, title, &setup->model, NULL, error));
    tw_note(observer, "%s: %s", output, found.text);
    return THALWEG_OK;
}

static bool acts_between_the_ends(int setting)
{
    const tw_setting_group group = tw_settings[setting].group;
    return setting == TW_SET_BOUNDARY || group == TW_OF_STRUCTURES || group == TW_OF_SOURCES ||
           setting == TW_SET_WIND || setting == TW_SET_PRESSURE;
}

/* The case's initial state is left unread, since it may be the very file that is to be written.
 * The outputs in a case file are those of its run. */
thalweg_status thalweg_steady(const thalweg_case *study, const char *regime,
                              const thalweg_observer *observer, thalweg_error *error)
{
    TW_TRY(check_regime(regime, error));
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (study->given[setting].text && acts_between_the_ends(setting))
            return TW_CASE_REFUSE(study, setting, error,
                                  "the exact flow takes only its two ends; leave this out, or use "
                                  "`run` with --until-steady");
    char nothing[] = "0", *output = NULL;
    TW_TRY(tw_case_default_output(study, "_steady.nc", &output, error));
    thalweg_case channel = *study;
    channel.is_never_stepped = true;
    channel.given[TW_DEPTH] = channel.given[TW_QX] = channel.given[TW_QY] =
        (tw_given){.text = nothing};
    channel.given[TW_LEVEL] = channel.given[TW_U] = channel.given[TW_V] = (tw_given){0};
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (tw_settings[setting].group == TW_OF_STATIONS ||
            tw_settings[setting].group == TW_OF_RUN_FILES)
            channel.given[setting] = (tw_given){0};
    if (!study->given[TW_SET_OUTPUT].text || study->given[TW_SET_OUTPUT].from_file)
        channel.given[TW_SET_OUTPUT] = (tw_given){.text = output};

    tw_setup setup;
    const thalweg_status status = solve(&setup, &channel, regime, observer, error);
    tw_setup_free(&setup);
    free(output);
    return status;
}
