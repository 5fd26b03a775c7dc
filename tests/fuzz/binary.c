/* The files of the zone database, and the headers of GRIB's first edition. Seeds are text, so the
 * input is also tried as pairs of hexadecimal digits. */
#include "fuzz/fuzz.h"

#include "format/gridded/grib1.h"
#include "format/text/zone.h"

#include <stdlib.h>

static void read_bytes(const unsigned char *data, size_t size)
{
    thalweg_error error;
    tw_zone zone;
    if (tw_zone_decode(&zone, data, size))
        for (int month = -24; month < 1200; month += 7)
            (void)tw_zone_date(&zone, month * 2.6e6, 0);
    tw_zone_free(&zone);
    tw_grib1_index index = {0};
    if (size > 0 &&
        is_accepted(tw_grib1_index_read(&index, "a", (tw_bytes){(char *)data, size}, &error),
                    &error))
        for (int k = 0; k < index.count; k++)
            require(index.messages[k].span >= 0);
    free(index.messages);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_bytes(data, size);
    unsigned char *bytes = malloc(size / 2 + 1);
    if (!bytes)
        abort();
    for (size_t k = 0; k < size / 2; k++)
        bytes[k] = (unsigned char)strtoul((char[]){(char)data[2 * k], (char)data[2 * k + 1], '\0'},
                                          NULL, 16);
    read_bytes(bytes, size / 2);
    free(bytes);
    return 0;
}
