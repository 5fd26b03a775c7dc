/* How a variable of an output presents itself. */
#ifndef TW_BASE_LABEL_H
#define TW_BASE_LABEL_H

/* Members after the first may be NULL. */
typedef struct {
    const char *name, *long_name, *units, *standard_name;
} tw_label;

/* UDUNITS cannot spell the unit of Manning's n. */
#define TW_MANNING_LABEL                                  \
    {                                                     \
        "manning", "Manning's n, in SI units", NULL, NULL \
    }

#endif
