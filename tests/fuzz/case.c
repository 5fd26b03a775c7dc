/* Case files, and the syntax of every setting, on a small terrain. */
#include "fuzz/fuzz.h"

#include "base/path.h"
#include "base/text.h"
#include "example/synthetic.h"

#include <stdlib.h>
#include <string.h>

static tw_sample slope(double x, double y)
{
    return (tw_sample){.bed = x > 70 && y > 70 ? TW_MISSING_BED : -0.01 * x, .depth = 1};
}

#define NAMED(name, symbol) "<name><singular>" name "</singular></name><symbol>" symbol "</symbol>"
#define BASE(name, symbol) "<unit><base/>" NAMED(name, symbol) "</unit>"
#define DERIVED(name, symbol, size) \
    "<unit><def>" size "</def><aliases>" NAMED(name, symbol) "</aliases></unit>"

/* Each case reads the database of units, and the whole one would take nearly all the time. */
static void write_few_units(void)
{
    static const char *const parts[] = {"<?xml version='1.0' encoding='US-ASCII'?><unit-system>",
                                        BASE("meter", "m"),
                                        BASE("second", "s"),
                                        BASE("kilogram", "kg"),
                                        DERIVED("hour", "h", "3600 s"),
                                        DERIVED("millimeter", "mm", "0.001 m"),
                                        DERIVED("foot", "ft", "0.3048 m"),
                                        "</unit-system>"};
    char text[1024] = "";
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++)
        tw_append(text, sizeof text, "%s", parts[k]);
    save("units.xml", text, strlen(text));
    require(setenv("UDUNITS2_XML_PATH", "units.xml", 1) == 0);
}

static void write_inputs(void)
{
    static const char series[] = "t,q\n0,1\n9000,2\n",
                      places[] = "name,x,y,crest,q\na,45,5,1,1\na,45,65,2,1\n";
    const tw_grid grids[] = {tw_grid_2d(8, 8, 10, 10), tw_grid_1d(8, 10)};
    thalweg_error error;
    require(tw_synthetic_write("dem.nc", "test", &grids[0], slope, false, &error) == THALWEG_OK);
    require(tw_synthetic_write("line.nc", "test", &grids[1], slope, false, &error) == THALWEG_OK);
    write_few_units();
    save("q.csv", series, strlen(series));
    save("p.csv", places, strlen(places));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!tw_path_exists("dem.nc"))
        write_inputs();
    if (memchr(data, '/', size)) /* so that no path leaves the directory */
        return 0;
    save("a.ini", data, size);
    thalweg_error error;
    thalweg_case *study = NULL;
    if (is_accepted(thalweg_case_open("a.ini", &study, &error), &error))
        is_accepted(thalweg_check(study, NULL, &error), &error);
    thalweg_case_free(study);
    return 0;
}
