/* Tells the observer what each overlay did: its features, its area, and the earth that it moved. */
#ifndef TW_CASE_INPUTS_OVERLAY_REPORT_H
#define TW_CASE_INPUTS_OVERLAY_REPORT_H

#include "case/setup.h"

/* It is a merge; see team.h. */
thalweg_status tw_overlays_report(const tw_setup *setup, thalweg_error *error);

#endif
