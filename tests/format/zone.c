/* The IANA zones, against the C library. */
#include "unit.h"

#include "format/text/zone.h"
#include "support/support.h"

#include <time.h>

/* Summer time in the south, of half an hour, below standard time, and changing at midnight. */
static const char *const regions[] = {
    "America/New_York", "Australia/Lord_Howe", "Europe/Dublin", "America/Santiago",
    "Asia/Kathmandu",   "Africa/Casablanca",   "America/Nuuk",  "Etc/GMT+5"};

/* The years reach beyond the changes that any file lists. */
START_TEST(local_times_come_back_to_their_dates)
{
    thalweg_error error;
    tw_zone zone;
    ASSERT_OK(tw_zone_find(&zone, regions[_i], &error));
    ck_assert_int_eq(setenv("TZ", regions[_i], 1), 0);
    tzset();
    const time_t step = 1800, year = 31556952;
    for (time_t k = 0; k < 8; k++) {
        for (time_t date = 14 * k * year; date < (14 * k + 1) * year; date += step) {
            struct tm parts;
            const double local = (double)timegm(localtime_r(&date, &parts));
            if (tw_zone_date(&zone, local, (double)(date - step)) != (double)date)
                ck_abort_msg("%s is wrong at %.0f", regions[_i], (double)date);
        }
    }
    tw_zone_free(&zone);
}
END_TEST

void add_zone_tests(Suite *suite)
{
    ADD_FOR_EACH(add_group(suite, "zone"), local_times_come_back_to_their_dates, regions);
}
