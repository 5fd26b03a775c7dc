/* A team is the MPI processes (ranks) that share a grid. A NULL team is a single process, for which
 * these functions communicate nothing.
 *
 * A merge is a collective operation: all ranks must call the functions that merge, in the same
 * order. A rank that fails alone skips them, and returns up to thalweg_team_agree(). That call
 * joins the others' next merge, and marks the team as broken. From then on merges leave their data
 * unchanged, until all ranks have reached thalweg_team_agree(). */
#ifndef TW_PARALLEL_TEAM_H
#define TW_PARALLEL_TEAM_H

#include "base/error.h"

typedef thalweg_team tw_team;

int tw_team_size(const tw_team *team);

static inline bool tw_team_leads(const tw_team *team)
{
    return thalweg_team_rank(team) == 0;
}

bool tw_team_is_broken(const tw_team *team);

/* A barrier: merges no data, and fails if the team is broken. */
thalweg_status tw_team_muster(tw_team *team, thalweg_error *error);

/* Sets each of COUNT 8-byte words, STRIDE bytes apart, to its maximum over all ranks, as an
 * unsigned integer. So a value that one rank has, and the others have as zero, reaches all ranks
 * bit for bit. */
void tw_team_merge(tw_team *team, void *first, size_t count, size_t stride);

/* The maximum over all ranks. VALUE must not be NaN. */
double tw_team_greatest(tw_team *team, double value);

/* The sum over all ranks. Its rounding depends on their number, so use it only for counts and
 * messages. */
double tw_team_sum(tw_team *team, double value);

static inline bool tw_team_any(tw_team *team, bool truth)
{
    return tw_team_greatest(team, truth) > 0;
}

/* Gives all ranks the COUNT NUMBERS of the first rank that has the greatest KEY. */
void tw_team_pick(tw_team *team, double key, double *numbers, size_t count);

/* Non-blocking. Messages between two ranks arrive in the order that they were posted. Post them
 * only after a merge, with nothing in between at which a rank could fail, and do not touch their
 * buffers until tw_team_wait(). */
void tw_team_send(tw_team *team, int to, const void *data, size_t bytes);
void tw_team_receive(tw_team *team, int from, void *data, size_t bytes);
void tw_team_wait(tw_team *team);

/* What this rank has done so far. */
typedef struct {
    double bytes_sent, merges;
} tw_traffic;

tw_traffic tw_team_traffic(const tw_team *team);

/* Lets pending messages progress, which MPI may do only inside its own calls. */
void tw_team_nudge(tw_team *team);

#endif
