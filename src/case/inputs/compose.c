#include "case/inputs/compose.h"

#include "case/inputs/land_use.h"
#include "case/inputs/overlays.h"
#include "case/inputs/pixel_values.h"

/* A depth and a level may lie side by side, and so may Manning's n and the classes that give it. */
static bool can_mix(int a, int b)
{
    return tw_settings[a].one_of == TW_STARTING_WATER ||
           ((a == TW_MANNING || a == TW_LAND_USE) && (b == TW_MANNING || b == TW_LAND_USE));
}

static thalweg_status check_overlay(const tw_setup *setup, int id, thalweg_error *error)
{
    const char *name = tw_quantities[id].setting;
    for (int rival = 0; rival < TW_QUANTITIES; rival++)
        if (tw_settings_compete(id, rival) && !can_mix(id, rival) &&
            setup->field_inputs[rival].text)
            return TW_REFUSE(
                error, "the case has %s, which %s cannot be laid over; overlay %s, or set %s too",
                tw_quantities[rival].setting, name, tw_quantities[rival].setting, name);
    if ((id == TW_CHEZY || id == TW_DARCY) && !setup->field_inputs[id].text)
        return TW_REFUSE(error, "there is no %s to lay it over; set %s too", name, name);
    return THALWEG_OK;
}

static thalweg_status imply(tw_field_input *input, const char *text, thalweg_error *error)
{
    if (input->text)
        return THALWEG_OK;
    const bool is_flow =
        input->quantity >= &tw_quantities[TW_QX] && input->quantity <= &tw_quantities[TW_V];
    input->is_implied = true;
    input->number = is_flow ? 0 : NAN;
    return tw_format(&input->text, error, "%s", text);
}

thalweg_status tw_inputs_compose(tw_setup *setup, thalweg_error *error)
{
    tw_field_input *inputs = setup->field_inputs;
    for (int id = 0; id < TW_QUANTITIES; id++) {
        const tw_overlay *overlay = tw_overlays_find(setup->overlays, &tw_quantities[id]);
        if (!overlay)
            continue;
        TW_TRY(tw_given_locate(overlay->given, check_overlay(setup, id, error), error));
        TW_TRY(imply(&inputs[id], "overlays", error));
    }
    TW_TRY(tw_land_use_load(setup, error));
    if (setup->land_use) {
        tw_list text = {"by land use in "};
        tw_append(text.text, sizeof text.text, "%s",
                  setup->study->given[TW_SET_LAND_USE_TABLE].text);
        if (inputs[TW_MANNING].is_implied)
            tw_field_input_close(&inputs[TW_MANNING]);
        inputs[TW_MANNING].quantity = &tw_quantities[TW_MANNING];
        inputs[TW_MANNING].column = TW_CLASS_MANNING;
        TW_TRY(imply(&inputs[TW_MANNING], text.text, error));
    }
    for (int id = 0; id < TW_QUANTITIES; id++)
        if (inputs[id].text)
            tw_input_take_overlays(setup, &inputs[id]);
    return THALWEG_OK;
}
