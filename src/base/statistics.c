#include "base/statistics.h"

tw_list tw_census_text(const tw_census *census, const char *unit)
{
    tw_list line = {""};
    if (census->count == 0)
        return (tw_list){"all missing"};
    tw_append(line.text, sizeof line.text, "from %.7g to %.7g%s%s, mean %.7g", census->least + 0.0,
              census->most + 0.0, unit ? " " : "", unit ? unit : "",
              census->sum / (double)census->count);
    if (census->missing > 0)
        tw_append(line.text, sizeof line.text, "; %zu cell%s missing", census->missing,
                  census->missing == 1 ? "" : "s");
    return line;
}
