/* The operations that are built on tw_team_merge(), with MPI or without. */
#include "parallel/team.h"

#include <stdint.h>
#include <string.h>

thalweg_status tw_team_muster(tw_team *team, thalweg_error *error)
{
    tw_team_merge(team, NULL, 0, 0);
    return tw_team_is_broken(team) ? TW_FAIL(error, "another rank has failed") : THALWEG_OK;
}

/* With its sign bit flipped, and all other bits too if it is negative, a double sorts as an
 * unsigned integer. */
double tw_team_greatest(tw_team *team, double value)
{
    const uint64_t sign = (uint64_t)1 << 63;
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = bits & sign ? ~bits : bits | sign;
    tw_team_merge(team, &bits, 1, sizeof bits);
    bits = bits & sign ? bits & ~sign : ~bits;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void tw_team_pick(tw_team *team, double key, double *numbers, size_t count)
{
    const double precedence = tw_team_size(team) - thalweg_team_rank(team);
    const double bid = tw_team_greatest(team, key) == key ? precedence : 0;
    if (tw_team_greatest(team, bid) != precedence)
        memset(numbers, 0, count * sizeof *numbers);
    tw_team_merge(team, numbers, count, sizeof *numbers);
}
