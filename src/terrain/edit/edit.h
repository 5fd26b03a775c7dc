/* An edit changes the terrain under the features of a layer, before a model starts. Each kind is a
 * constant in a file of its own. */
#ifndef TW_TERRAIN_EDIT_EDIT_H
#define TW_TERRAIN_EDIT_EDIT_H

#include "base/error.h"
#include "base/parameter_spec.h"

/* Each is a setting, FILE:VALUE. They act in this order. */
#define TW_EDIT_KINDS(KIND) KIND(raise)

typedef struct {
    thalweg_setting_info setting;
    tw_parameter_spec parameter; /* VALUE is a number for it, or the name of an attribute */
    /* The new bed of a pixel that a feature covers. */
    double (*apply)(double bed, double value);
} tw_edit_kind;

#define TW_DECLARE_EDIT(name) extern const tw_edit_kind tw_##name;
TW_EDIT_KINDS(TW_DECLARE_EDIT)

#endif
