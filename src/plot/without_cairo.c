/* Stands in for the drawing code in a build without cairo. */
#include "base/error.h"

thalweg_status thalweg_plot(const char *result, const char *output, const char *const *options,
                            const thalweg_observer *observer, thalweg_error *error)
{
    (void)result;
    (void)options;
    (void)observer;
    return TW_REFUSE(error,
                     "%s: a picture needs cairo, which this build lacks; install libcairo2-dev "
                     "(Debian) or cairo-devel (Fedora), and build again",
                     output);
}
