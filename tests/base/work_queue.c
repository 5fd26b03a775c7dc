/* The thread that writes results. */
#include "base/work_queue.h"
#include "unit.h"

#include <semaphore.h>

static sem_t permit;
static int done[8], count;

static thalweg_status take_down(const void *payload, thalweg_error *error)
{
    const int number = *(const int *)payload;
    if (sem_wait(&permit) != 0 || number < 0)
        return TW_FAIL(error, "parcel %d", number);
    done[count++] = number;
    return THALWEG_OK;
}

static thalweg_status post(tw_work_queue *queue, int number, size_t bytes, thalweg_error *error)
{
    int *payload = NULL;
    TW_TRY(TW_ALLOCATE(payload, 1, error));
    *payload = number;
    return tw_work_queue_add(queue, take_down, payload, bytes, error);
}

static void allow(int errands)
{
    for (int k = 0; k < errands; k++)
        ck_assert_int_eq(sem_post(&permit), 0);
}

static tw_work_queue *start(void)
{
    thalweg_error error;
    tw_work_queue *queue = NULL;
    count = 0;
    ck_assert_int_eq(sem_init(&permit, 0, 0), 0);
    ASSERT_OK(tw_work_queue_start(&queue, 30, &error));
    return queue;
}

START_TEST(the_sender_goes_on_until_the_room_is_full)
{
    thalweg_error error;
    tw_work_queue *queue = start();
    for (int k = 0; k < 3; k++)
        ASSERT_OK(post(queue, k, 10, &error));
    allow(4);
    ASSERT_OK(post(queue, 3, 31, &error));
    ck_assert_int_eq(count, 4);
    for (int k = 0; k < 4; k++)
        ck_assert_int_eq(done[k], k);
    ASSERT_OK(tw_work_queue_stop(queue, THALWEG_OK, &error));
}
END_TEST

START_TEST(a_fault_is_told_and_ends_the_errands)
{
    thalweg_error error, later;
    tw_work_queue *queue = start();
    for (int k = 0; k < 3; k++)
        ASSERT_OK(post(queue, k == 1 ? -7 : k, 1, &error));
    allow(3);
    ck_assert_int_eq(tw_work_queue_wait(queue, &error), THALWEG_FAILED);
    ck_assert_int_eq(tw_work_queue_stop(queue, THALWEG_OK, &later), THALWEG_FAILED);
    ck_assert_str_eq(error.message, "parcel -7");
    ck_assert_str_eq(later.message, "parcel -7");
    ck_assert_int_eq(count, 1);
}
END_TEST

void add_work_queue_tests(Suite *suite)
{
    TCase *group = add_group(suite, "work_queue");
    tcase_add_test(group, the_sender_goes_on_until_the_room_is_full);
    tcase_add_test(group, a_fault_is_told_and_ends_the_errands);
}
