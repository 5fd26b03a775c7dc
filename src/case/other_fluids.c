#include "case/other_fluids.h"

#include "scheme/subsonic/fluids.h"

thalweg_status tw_equations_choose(const thalweg_case *study, tw_method *method,
                                   thalweg_error *error)
{
    const tw_given *given = study->given;
    const bool is_gas = given[TW_SET_KAPPA].text || given[TW_SET_GAMMA].text,
               is_plasma = given[TW_DOPING].text != NULL;
    method->equations = tw_equations_of(is_gas, is_plasma);
    if (is_gas && !given[TW_SET_KAPPA].text)
        method->law.kappa = method->gravity / 2;
    if (is_gas && !given[TW_SET_GAMMA].text)
        method->law.gamma = 2;
    if (!is_plasma && given[TW_SET_VOLTAGE].text)
        return TW_CASE_REFUSE(study, TW_SET_VOLTAGE, error,
                              "a voltage is for Euler-Poisson; set doping too, or leave it out");
    if (is_plasma && given[TW_TERRAIN].place)
        return TW_CASE_REFUSE(
            study, TW_TERRAIN, error,
            "with doping, the potential takes the place of a terrain; leave it out");
    if (is_plasma && study->team)
        return TW_CASE_REFUSE(study, TW_DOPING, error,
                              "Euler-Poisson runs in one process only; start it without mpirun, or "
                              "use hdr-stable for water");
    return THALWEG_OK;
}

static bool suits(int setting, const tw_method *method)
{
    const tw_setting *row = &tw_settings[setting];
    if (row->group == TW_OF_STRUCTURES)
        return tw_is_water(method) || row->structure->suits_gas;
    if (row->group == TW_OF_WEATHER || setting == TW_SET_PERMANENT_WATER)
        return tw_is_water(method);
    return tw_has_terrain(method) || (row->group != TW_OF_SOURCES && row->group != TW_OF_STATIONS);
}

thalweg_status tw_equations_check(const thalweg_case *study, const tw_method *method,
                                  const tw_grid *grid, thalweg_error *error)
{
    const bool is_plasma = !tw_has_terrain(method);
    if (is_plasma && (grid->dimensions == 2 || method->sides[TW_WEST].kind == TW_PERIODIC))
        return TW_CASE_REFUSE(
            study, TW_DOPING, error,
            "Euler-Poisson needs a channel with two ends; give a 1D doping, and no periodic sides");
    for (int setting = 0; setting < TW_SETTINGS; setting++)
        if (study->given[setting].text && !suits(setting, method))
            return TW_CASE_REFUSE(
                study, setting, error,
                "this is for water only; leave it out, or else doping, kappa and gamma");
    if (is_plasma && study->given[TW_LEVEL].text)
        return TW_CASE_REFUSE(study, TW_LEVEL, error,
                              "a plasma has no level; set its density with depth");
    return THALWEG_OK;
}
