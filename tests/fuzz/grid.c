/* Text grids of ESRI and GRASS. */
#include "fuzz/fuzz.h"

#include "format/raster/ascii_grid.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    thalweg_error error;
    tw_bytes plain;
    save("a.asc", data, size);
    const tw_grid_form form = tw_ascii_grid_form((tw_bytes){(char *)data, size});
    const bool is_whole = is_accepted(tw_ascii_grid_check("a.asc", &error), &error);
    if (is_accepted(tw_ascii_grid_rewrite("a.asc", NULL, &plain, &error), &error)) {
        save("b.asc", plain.at, plain.count);
        require(is_whole && form != TW_NO_TEXT_GRID &&
                tw_ascii_grid_check("b.asc", &error) == THALWEG_OK);
    }
    free(plain.at);
    return 0;
}
