/* The threads that share a model's tiles. */
#include "parallel/workers.h"
#include "unit.h"

#include <stdatomic.h>
#include <time.h>

enum { MOST_ITEMS = 40 };

static atomic_int visits[MOST_ITEMS], helped;

static void visit(const void *context, int item, bool is_caller)
{
    if (context)
        (void)nanosleep(context, NULL); /* it only gives the helpers time to come */
    visits[item]++;
    helped += !is_caller;
}

/* Rounds are so short that helpers often come after the end of one. */
START_TEST(each_item_is_done_once_before_the_return)
{
    tw_workers *workers = NULL;
    thalweg_error error;
    ASSERT_OK(tw_workers_create(&workers, &error));
    int faults = 0;
    for (int round = 0; round < 20000; round++) {
        const int first = round % 3, end = first + round % (MOST_ITEMS - 2);
        tw_workers_run(workers, 1 + round / 4000, first, end, visit, NULL);
        for (int item = 0; item < MOST_ITEMS; item++)
            faults += atomic_exchange(&visits[item], 0) != (item >= first && item < end);
    }
    ck_assert_int_eq(faults, 0);
    tw_workers_free(workers);
}
END_TEST

/* Three helpers that went on polling would use 0.4 s of a core at least. */
START_TEST(idle_helpers_sleep_and_wake_for_more)
{
    const struct timespec moment = {0, 5000000}, pause = {0, 400000000};
    tw_workers *workers = NULL;
    thalweg_error error;
    ASSERT_OK(tw_workers_create(&workers, &error));
    tw_workers_run(workers, 4, 0, MOST_ITEMS, visit, &moment);
    const clock_t before = clock();
    ck_assert_int_eq(nanosleep(&pause, NULL), 0);
    ck_assert_double_le((double)(clock() - before) / CLOCKS_PER_SEC, 0.05);
    helped = 0;
    tw_workers_run(workers, 4, 0, MOST_ITEMS, visit, &moment);
    ck_assert_int_gt(helped, 0);
    tw_workers_free(workers);
}
END_TEST

void add_workers_tests(Suite *suite)
{
    TCase *group = add_group(suite, "workers");
    tcase_add_test(group, each_item_is_done_once_before_the_return);
    tcase_add_test(group, idle_helpers_sleep_and_wake_for_more);
}
