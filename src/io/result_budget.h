/* The terms of the water budget in a result. A variable of NetCDF-4 costs about 75 kB of memory, so
 * the terms of large layers share the columns of two tables. */
#ifndef TW_IO_RESULT_BUDGET_H
#define TW_IO_RESULT_BUDGET_H

#include "forcing/budget.h"
#include "io/writer.h"

enum { TW_BUDGET_TABLES = 2 }; /* of sources, and of structures */

typedef struct {
    int term_count;
    struct {
        int table;       /* or -1 */
        int variable[2]; /* for what it lets in and out, or -1 */
    } * terms;
    struct {
        size_t columns;
        int variable[2];
    } tables[TW_BUDGET_TABLES];
} tw_result_budget;

/* In the end, free `terms`. NAMES_ALL gives every term variables of its own. */
thalweg_status tw_result_budget_define(tw_result_budget *stored, const tw_writer *writer,
                                       const tw_budget *budget, bool names_all, bool is_plasma,
                                       thalweg_error *error);

static inline bool tw_result_budget_has_tables(const tw_result_budget *stored)
{
    return stored->tables[0].columns + stored->tables[1].columns > 0;
}

/* VOLUMES holds those of each term since the start. */
thalweg_status tw_result_budget_put(const tw_result_budget *stored, const tw_ncfile *file,
                                    size_t record, const tw_exchange *volumes,
                                    thalweg_error *error);

#endif
