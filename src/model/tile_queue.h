/* Deals a range of tiles out to threads. Each thread starts on its own part of the range, whose
 * memory is nearest to it and in its caches, and then helps with the other parts. */
#ifndef TW_MODEL_TILE_QUEUE_H
#define TW_MODEL_TILE_QUEUE_H

#include <stdatomic.h>

enum { TW_MOST_SHARES = 256 };

typedef struct {
    struct {
        _Alignas(64) atomic_int next;
        int end;
    } at[TW_MOST_SHARES];
    int count;
} tw_tile_queue;

static inline void tw_tile_queue_deal(tw_tile_queue *queue, int first, int end, int threads)
{
    queue->count = threads < TW_MOST_SHARES ? threads : TW_MOST_SHARES;
    for (int k = 0; k < queue->count; k++) {
        atomic_init(&queue->at[k].next, k > 0 ? queue->at[k - 1].end : first);
        queue->at[k].end = first + (int)((long long)(end - first) * (k + 1) / queue->count);
    }
}

/* The next tile for a thread, or -1 when all are taken. *FINISHED starts at 0, and counts the parts
 * that the thread has found empty. */
static inline int tw_tile_queue_take(tw_tile_queue *queue, int thread, int *finished)
{
    for (; *finished < queue->count; ++*finished) {
        const int k = (thread + *finished) % queue->count;
        const int tile = atomic_fetch_add_explicit(&queue->at[k].next, 1, memory_order_relaxed);
        if (tile < queue->at[k].end)
            return tile;
    }
    return -1;
}

#endif
