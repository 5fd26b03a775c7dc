/* What a loaded case will do, and has done: in words for the user, and as settings for the result
 * file. */
#ifndef TW_CASE_RUN_LOG_H
#define TW_CASE_RUN_LOG_H

#include "base/text.h"
#include "case/setup.h"
#include "format/text/date.h"
#include "result/result.h"
#include "result/summary.h"

void tw_setup_describe(const tw_setup *setup);

/* The same without the times and the files of a run. */
void tw_setup_describe_model(const tw_setup *setup);

/* The end of the log: what bounded the steps, and the water budget. */
void tw_setup_report(const tw_setup *setup, const tw_outcome *outcome);

/* Every setting that has a value, with the defaults worked out. It points into the setup. */
typedef struct {
    tw_named_text entries[TW_SETTINGS];
    size_t count;
    tw_numeral order, cfl, every, gauge_every;
    tw_date_label start;
} tw_settings_record;

void tw_setup_record(const tw_setup *setup, tw_settings_record *record);

#endif
