/* The processes that share a grid. A NULL team is one process, for which nothing here does
 * anything.
 *
 * All ranks call the functions that merge, in one order. A rank that fails alone does not: it
 * returns up to thalweg_team_agree(), which meets the others in their next merge and *breaks* the
 * team. From then on merges leave their data alone, until all ranks have come to agree. */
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

/* A merge of nothing, which fails if the team is broken. */
thalweg_status tw_team_muster(tw_team *team, thalweg_error *error);

/* Gives COUNT words of 8 bytes, which lie STRIDE bytes apart, their greatest bits on any rank. So a
 * value that one rank has, and the others have as zero, reaches all unchanged. */
void tw_team_merge(tw_team *team, void *first, size_t count, size_t stride);

/* For values that are not NaN. */
double tw_team_greatest(tw_team *team, double value);

/* Its rounding depends on the ranks, so it is for counts and for messages. */
double tw_team_sum(tw_team *team, double value);

static inline bool tw_team_any(tw_team *team, bool truth)
{
    return tw_team_greatest(team, truth) > 0;
}

/* Gives all ranks the COUNT NUMBERS of the first rank that has the greatest KEY. */
void tw_team_pick(tw_team *team, double key, double *numbers, size_t count);

/* Messages between two ranks arrive in the order that they were posted. Post them only after a
 * merge that no rank can have left since, and keep off their memory until tw_team_wait(). */
void tw_team_send(tw_team *team, int to, const void *data, size_t bytes);
void tw_team_receive(tw_team *team, int from, void *data, size_t bytes);
void tw_team_wait(tw_team *team);

/* What this rank has done so far. */
typedef struct {
    double bytes_sent, merges;
} tw_traffic;

tw_traffic tw_team_traffic(const tw_team *team);

/* Moves the messages on, which MPI may not do unasked. */
void tw_team_nudge(tw_team *team);

#endif
