/* The only code that calls MPI. The communicator's error handler ends the job on any error of MPI,
 * so return codes are not checked. */
#include "base/memory.h"
#include "parallel/team.h"

#include <mpi.h>
#include <omp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Every merge starts with a message of fixed size, so a rank that has failed can join any merge.
 * Its first word says which rank has failed. The rest carry data, so a small merge needs no second
 * message. */
enum { OPENING_WORDS = 16, MOST_WORDS = 1 << 15, MOST_REQUESTS = 512 };

struct thalweg_team {
    MPI_Comm ranks;
    int rank, size;
    int failed; /* the lowest rank that has failed, or -1 */
    bool has_started_mpi;
    tw_traffic traffic;
    int request_count;
    MPI_Request requests[MOST_REQUESTS];
    uint64_t words[MOST_WORDS];
};

/* Whether mpirun or the like started this process. If not, MPI_Init is slow, and would start a
 * launcher itself. */
static bool was_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

/* Ranks that are not bound to cores of their own would each start a thread on every core. */
static void share_cores(const tw_team *team)
{
    MPI_Comm node = MPI_COMM_NULL;
    int neighbours = 1;
    MPI_Comm_split_type(team->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &neighbours);
    MPI_Comm_free(&node);
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / neighbours;
    if (!getenv("OMP_NUM_THREADS") && share < omp_get_max_threads())
        omp_set_num_threads(share > 1 ? (int)share : 1);
}

thalweg_status thalweg_team_join(thalweg_team **joined, thalweg_error *error)
{
    int is_started = 0, is_ended = 0, threading = 0;
    *joined = NULL;
    if (MPI_Finalized(&is_ended) == MPI_SUCCESS && is_ended)
        return TW_REFUSE(
            error, "MPI has been ended, and cannot start twice in one process; join once and keep "
                   "the team, or call MPI_Init_thread and MPI_Finalize yourself");
    if (MPI_Initialized(&is_started) != MPI_SUCCESS || (!is_started && !was_launched()))
        return THALWEG_OK;
    if ((is_started
             ? MPI_Query_thread(&threading)
             : MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading)) != MPI_SUCCESS ||
        threading < MPI_THREAD_FUNNELED)
        return TW_FAIL(
            error, "MPI cannot be started beside threads; use one that offers MPI_THREAD_FUNNELED");
    TW_TRY(TW_ALLOCATE(*joined, 1, error));
    tw_team *team = *joined;
    team->failed = -1;
    team->has_started_mpi = !is_started;
    if (MPI_Comm_dup(MPI_COMM_WORLD, &team->ranks) != MPI_SUCCESS ||
        MPI_Comm_set_errhandler(team->ranks, MPI_ERRORS_ARE_FATAL) != MPI_SUCCESS) {
        free(team);
        *joined = NULL;
        return TW_FAIL(error, "MPI cannot join the ranks; try them with a simpler program");
    }
    MPI_Comm_rank(team->ranks, &team->rank);
    MPI_Comm_size(team->ranks, &team->size);
    share_cores(team);
    return THALWEG_OK;
}

void thalweg_team_leave(thalweg_team *team)
{
    if (!team)
        return;
    MPI_Barrier(team->ranks); /* mpirun kills all ranks once one exits with an error */
    MPI_Comm_free(&team->ranks);
    if (team->has_started_mpi)
        MPI_Finalize();
    free(team);
}

int thalweg_team_rank(const thalweg_team *team)
{
    return team ? team->rank : 0;
}

int tw_team_size(const tw_team *team)
{
    return team ? team->size : 1;
}

bool tw_team_is_broken(const tw_team *team)
{
    return team && team->failed >= 0;
}

static bool is_working(const tw_team *team)
{
    return team && team->failed < 0;
}

/* Reduces as signed words, since some versions of MPI get the maximum of unsigned ones wrong. */
static void reduce_words(tw_team *team, size_t count)
{
    const uint64_t sign = (uint64_t)1 << 63;
    for (size_t k = 0; k < count; k++)
        team->words[k] ^= sign;
    team->traffic.merges++;
    MPI_Allreduce(MPI_IN_PLACE, team->words, (int)count, MPI_INT64_T, MPI_MAX, team->ranks);
    for (size_t k = 0; k < count; k++)
        team->words[k] ^= sign;
}

static void open_merge(tw_team *team, bool has_failed)
{
    team->words[0] = has_failed ? (uint64_t)(team->size - team->rank) : 0;
    reduce_words(team, OPENING_WORDS);
    if (team->words[0] > 0)
        team->failed = team->size - (int)team->words[0];
}

void tw_team_merge(tw_team *team, void *first, size_t count, size_t stride)
{
    for (size_t done = 0; is_working(team);) {
        const size_t room = (done == 0 ? OPENING_WORDS : MOST_WORDS) - 1;
        const size_t part = count - done < room ? count - done : room;
        for (size_t k = 0; k < part; k++)
            memcpy(&team->words[1 + k], (char *)first + (done + k) * stride, sizeof *team->words);
        if (done == 0)
            open_merge(team, false);
        else
            reduce_words(team, 1 + part);
        for (size_t k = 0; k < part && is_working(team); k++)
            memcpy((char *)first + (done + k) * stride, &team->words[1 + k], sizeof *team->words);
        if ((done += part) == count)
            return;
    }
}

double tw_team_sum(tw_team *team, double value)
{
    tw_team_merge(team, NULL, 0, 0);
    if (is_working(team))
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, team->ranks);
    return value;
}

thalweg_status thalweg_team_agree(thalweg_team *team, thalweg_status own, thalweg_error *error)
{
    if (is_working(team))
        open_merge(team, own != THALWEG_OK);
    if (!tw_team_is_broken(team))
        return own;
    int status = (int)own;
    MPI_Bcast(&status, 1, MPI_INT, team->failed, team->ranks);
    MPI_Bcast(error->message, sizeof error->message, MPI_CHAR, team->failed, team->ranks);
    team->failed = -1;
    return (thalweg_status)status;
}

void tw_team_wait(tw_team *team)
{
    if (!team)
        return;
    MPI_Waitall(team->request_count, team->requests, MPI_STATUSES_IGNORE);
    team->request_count = 0;
}

static MPI_Request *next_request(tw_team *team)
{
    if (team->request_count == MOST_REQUESTS)
        tw_team_wait(team);
    return &team->requests[team->request_count++];
}

void tw_team_send(tw_team *team, int to, const void *data, size_t bytes)
{
    if (!is_working(team))
        return;
    team->traffic.bytes_sent += (double)bytes;
    MPI_Isend(data, (int)bytes, MPI_BYTE, to, 0, team->ranks, next_request(team));
}

void tw_team_receive(tw_team *team, int from, void *data, size_t bytes)
{
    if (is_working(team))
        MPI_Irecv(data, (int)bytes, MPI_BYTE, from, 0, team->ranks, next_request(team));
}

void tw_team_nudge(tw_team *team)
{
    int are_done = 0;
    if (team && team->request_count > 0)
        MPI_Testall(team->request_count, team->requests, &are_done, MPI_STATUSES_IGNORE);
    if (are_done)
        team->request_count = 0;
}

tw_traffic tw_team_traffic(const tw_team *team)
{
    return team ? team->traffic : (tw_traffic){0, 0};
}
