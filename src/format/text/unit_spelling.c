#include "format/text/unit_spelling.h"

#include "base/memory.h"
#include "base/text.h"

static const tw_spelling spellings[] = {
    {"m3s m3_s m3_per_s m3ps m3s-1 m3/s m^3/s m³/s m³s m3/sec cms cumec cumecs", "m3/s", false},
    {"m3h m3_h m3/h m³/h", "m3/h", false},
    {"m3d m3_d m3/d m³/d m3/day", "m3/d", false},
    {"cfs ft3s ft3_s ft3/s ft³/s cusec cusecs", "ft3/s", false},
    {"kcfs", "1000 ft3/s", false},
    {"ls lps l_s l_per_s l/s litres_per_second liters_per_second", "L/s", false},
    {"mld ml_d ml/d ml/day", "ML/d", false}, /* megalitres, in any letter case */
    {"mmh mmhr mmph mm_h mm_hr mm_hour mm_per_h mm_per_hr mm_per_hour mm/h mm/hr", "mm/h", false},
    {"mmd mmday mm_d mm_day mm_per_d mm_per_day mm/d mm/day", "mm/d", false},
    {"mm_min mm_per_min mm/min", "mm/min", false},
    {"mms mm_s mm_per_s mm/s", "mm/s", false},
    {"inh inhr in_h in_hr in_per_h in_per_hr in_per_hour in/h in/hr", "in/h", false},
    {"in_d in_day in_per_d in_per_day in/d in/day", "in/d", false},
    {"ms ms-1 m_s m_per_s m/s", "m/s", false},
    {"kts knot knots sknt", "knot", false},
    {"kn kt", "knot", true},
    {"kmh kmph kph km_h km_per_h km/h km/hr", "km/h", false},
    {"mph", "mile/h", false},
    {"hpa mbar", "hPa", false},
    {"mb", "hPa", true},
    {"deg degs degt degrees degrees_true", "degree", true},
    {"kgm2s kg_m2_s kg_m-2_s-1", "kg m-2 s-1", false},
    {"m metres meters masl m.a.s.l. mamsl maod mahd mnap", "m", false},
    {"cm", "cm", false},
    {"mm", "mm", false},
    {"km", "km", false},
    {"ft feet foot", "ft", false},
    {"ftus us-ft us_ft usft foot_us", "US_survey_foot", false},
    {"inch inches", "in", false},
    {"in", "in", true},
    {"s sec secs second seconds", "s", true},
    {"min mins minute minutes", "min", true},
    {"h hr hrs hour hours", "h", true},
    {"d day days", "d", true},
};

const tw_spelling *tw_spelling_find(const char *word)
{
    for (size_t i = 0; i < TW_COUNT(spellings); i++)
        if (tw_is_among(word, spellings[i].spellings))
            return &spellings[i];
    return NULL;
}

bool tw_is_datum(const char *word)
{
    return tw_is_among(word, "above asl a.s.l. a.s.l amsl msl aod od odn ahd nap ngf nhn nn navd "
                             "navd88 ngvd ngvd29 mllw egm96 egm2008 of ü. über pnp");
}
