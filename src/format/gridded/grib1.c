/* WMO's FM 92 GRIB, edition 1. Its octets count from 1, and these arrays from 0. */
#include "format/gridded/grib1.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { INDICATOR_BYTES = 8, PRODUCT_BYTES = 28, DATA_BYTES = 11 };
enum { HAS_GRID = 128, HAS_BITMAP = 64, ACCUMULATION = 4 };

static long length_of(const unsigned char *octets)
{
    return (long)octets[0] << 16 | (long)octets[1] << 8 | octets[2];
}

/* Reads the first COUNT bytes of the section at *PLACE, and moves *PLACE to the next section. */
static bool read_section(FILE *file, long *place, unsigned char *octets, size_t count)
{
    if (fseek(file, *place, SEEK_SET) != 0 || fread(octets, count, 1, file) != 1)
        return false;
    *place += length_of(octets);
    return length_of(octets) >= (long)count;
}

static double span_of(const unsigned char product[PRODUCT_BYTES])
{
    static const double units[] = {[0] = 60,     [1] = 3600,   [2] = 86400, [10] = 10800,
                                   [11] = 21600, [12] = 43200, [13] = 900,  [14] = 1800};
    const size_t unit = product[17];
    return product[20] == ACCUMULATION && unit < TW_COUNT(units)
               ? fmax(0, units[unit] * (product[19] - product[18]))
               : 0;
}

/* The reference value is an IBM hexadecimal float, and the decimal scale has a sign bit. */
static double constant_of(const unsigned char product[PRODUCT_BYTES],
                          const unsigned char data[DATA_BYTES])
{
    const double size = ldexp((double)length_of(data + 7), 4 * ((data[6] & 127) - 64) - 24);
    const int decimals = (product[26] & 127) << 8 | product[27];
    return data[10] > 0
               ? NAN
               : (data[6] & 128 ? -size : size) * pow(10, product[26] & 128 ? decimals : -decimals);
}

/* Skips to the next "GRIB". Padding, or the heading of a bulletin, may come before it. */
static bool find_message(FILE *file)
{
    static const char mark[] = "GRIB";
    size_t matched = 0;
    for (int byte = 0; matched < strlen(mark) && (byte = getc(file)) != EOF;)
        matched = byte == mark[matched] ? matched + 1 : byte == mark[0];
    return matched == strlen(mark);
}

static bool read_message(FILE *file, tw_grib1_message *message)
{
    unsigned char total[4], product[PRODUCT_BYTES], other[3], data[DATA_BYTES];
    if (!find_message(file) || fread(total, sizeof total, 1, file) != 1 || total[3] != 1)
        return false;
    long place = ftell(file);
    const long end = place - INDICATOR_BYTES + length_of(total);
    if (!read_section(file, &place, product, sizeof product) ||
        (product[7] & HAS_GRID && !read_section(file, &place, other, sizeof other)) ||
        (product[7] & HAS_BITMAP && !read_section(file, &place, other, sizeof other)) ||
        !read_section(file, &place, data, sizeof data) || place > end)
        return false;
    *message = (tw_grib1_message){span_of(product), constant_of(product, data)};
    return fseek(file, end, SEEK_SET) == 0;
}

thalweg_status tw_grib1_index_read(tw_grib1_index *index, const char *path, tw_bytes content,
                                   thalweg_error *error)
{
    *index = (tw_grib1_index){0};
    FILE *file = content.count > 0 ? fmemopen(content.at, content.count, "r") : fopen(path, "rb");
    if (!file)
        return TW_REFUSE(error, "%s: cannot be read; check the path and its permissions", path);
    thalweg_status status = THALWEG_OK;
    for (tw_grib1_message next; status == THALWEG_OK && read_message(file, &next);) {
        status = TW_MAKE_ROOM(index->messages, index->count, error);
        if (status == THALWEG_OK)
            index->messages[index->count++] = next;
    }
    (void)fclose(file); /* it was only read */
    return status;
}
