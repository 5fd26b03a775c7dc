/* The library's version. */
#include "config.h"

#include <thalweg/thalweg.h>

const char *thalweg_version(void)
{
    return PACKAGE_VERSION;
}
