#include "case/inputs/shallow_roughness.h"

#include "case/inputs/land_use.h"

/* Where an overlay or the setting gives Manning's n, that holds at all depths. */
bool tw_shallow_inputs(const tw_setup *setup, tw_field_input inputs[TW_SHALLOW_INPUTS])
{
    static const tw_quantity depth = {.setting = "depth of a roughness"};
    tw_field_input *deep = &setup->field_inputs[TW_MANNING];
    for (int k = 0; k < TW_SHALLOW_INPUTS; k++)
        inputs[k] = (tw_field_input){
            k == 0 ? deep->quantity : &depth, .number = NAN, .stands_on = k == 0 ? deep : NULL,
            .column = TW_CLASS_SHALLOW_MANNING + k, .has_overlays = deep->has_overlays};
    return setup->land_use && setup->land_use->has[TW_CLASS_SHALLOW_MANNING];
}
