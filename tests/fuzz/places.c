/* Tables of points and lines. */
#include "fuzz/fuzz.h"

#include "format/vector/features.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const tw_georef maps[] = {{.grid = tw_grid_1d(4, 1)}, {.grid = tw_grid_2d(4, 4, 1, 1)}};
    save("a.csv", data, size);
    for (int k = 0; k < 6; k++) {
        const tw_feature_wish wish = {(tw_feature_layout)(k / 2), k % 3 == 2, &maps[k % 2]};
        thalweg_error error;
        tw_features file;
        const bool is_read = is_accepted(
            tw_features_read(&file, "a.csv", NULL, wish, fresh_readers(), &error), &error);
        for (int m = 0; is_read && m < file.count; m++) {
            const tw_feature *each = &file.all[m];
            require(*each->name && each->shape.count > 0 && each->row < file.table.rows);
            require(isfinite(each->shape.points[each->shape.count - 1].at[TW_Y]));
        }
        tw_features_free(&file);
    }
    return 0;
}
