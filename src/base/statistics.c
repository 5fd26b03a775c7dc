#include "base/statistics.h"

tw_list tw_statistics_text(const tw_statistics *statistics, const char *unit)
{
    tw_list line = {""};
    if (statistics->count == 0)
        return (tw_list){"all missing"};
    tw_append(line.text, sizeof line.text, "from %.7g to %.7g%s%s, mean %.7g",
              statistics->least + 0.0, statistics->most + 0.0, unit ? " " : "", unit ? unit : "",
              statistics->sum / (double)statistics->count);
    if (statistics->missing > 0)
        tw_append(line.text, sizeof line.text, "; %zu cell%s missing", statistics->missing,
                  statistics->missing == 1 ? "" : "s");
    return line;
}
