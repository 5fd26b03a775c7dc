/* What lies behind a thalweg_model. */
#ifndef TW_API_HANDLE_H
#define TW_API_HANDLE_H

#include "case/setup.h"

#include <thalweg/model.h>

struct thalweg_model {
    tw_setup setup; /* without its case or observer; its options always have an end */
    thalweg_term term;
};

#endif
