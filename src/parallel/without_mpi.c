/* Stands in for with_mpi.c in a build without MPI, where the team is always NULL. */
#include "parallel/team.h"

#include <stdlib.h>
#include <string.h>

thalweg_status thalweg_team_join(thalweg_team **joined, thalweg_error *error)
{
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    *joined = NULL;
    if (ranks && strcmp(ranks, "1") != 0)
        return TW_REFUSE(
            error,
            "mpirun has started %s ranks, which needs MPI, and this build lacks it; configure "
            "--with-mpi, or for runs of their own unset OMPI_COMM_WORLD_SIZE",
            ranks);
    return THALWEG_OK;
}

void thalweg_team_leave(thalweg_team *team)
{
    (void)team;
}

int thalweg_team_rank(const thalweg_team *team)
{
    (void)team;
    return 0;
}

thalweg_status thalweg_team_agree(thalweg_team *team, thalweg_status own, thalweg_error *error)
{
    (void)team;
    (void)error;
    return own;
}

int tw_team_size(const tw_team *team)
{
    (void)team;
    return 1;
}

bool tw_team_is_broken(const tw_team *team)
{
    (void)team;
    return false;
}

void tw_team_merge(tw_team *team, void *first, size_t count, size_t stride)
{
    (void)team;
    (void)first;
    (void)count;
    (void)stride;
}

double tw_team_sum(tw_team *team, double value)
{
    (void)team;
    return value;
}

void tw_team_send(tw_team *team, int to, const void *data, size_t bytes)
{
    (void)team;
    (void)to;
    (void)data;
    (void)bytes;
}

void tw_team_receive(tw_team *team, int from, void *data, size_t bytes)
{
    (void)team;
    (void)from;
    (void)data;
    (void)bytes;
}

void tw_team_wait(tw_team *team)
{
    (void)team;
}

void tw_team_nudge(tw_team *team)
{
    (void)team;
}

tw_traffic tw_team_traffic(const tw_team *team)
{
    (void)team;
    return (tw_traffic){0, 0};
}
