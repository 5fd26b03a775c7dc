/* The terms of the water budget in a result. A variable of NetCDF-4 costs about 75 kB of memory, so
 * the terms of large layers share the columns of two tables while the file is open. */
#ifndef TW_RESULT_BUDGET_VARIABLES_H
#define TW_RESULT_BUDGET_VARIABLES_H

#include "physics/budget.h"
#include "result/map_file.h"
#include "scheme/equations.h"

enum { TW_BUDGET_TABLES = 2 }; /* of sources, and of structures */

/* The columns in a chunk of a table, so that a few can be read back without the rest. */
enum { TW_BUDGET_CHUNK = 256 };

/* The versions of a result. Add one when a reader would have to change, and keep reading the old
 * ones. A file bears the lowest that describes it. */
enum { TW_FORMAT_WITH_NAMED_TERMS = 1, TW_FORMAT_WITH_TABLES_ALONE = 2 };

/* How the terms of large layers are stored. */
typedef enum {
    TW_BUDGET_BOTH, /* in tables, and at the end in variables of their own too */
    TW_BUDGET_COMPACT,
    TW_BUDGET_NAMED
} tw_budget_form;

typedef struct {
    tw_budget_form form;
    const tw_equations *equations;
    int term_count, time_dimension;
    struct {
        int table;       /* or -1 */
        size_t column;   /* in that table */
        int variable[2]; /* for what it lets in and out, or -1 */
    } * terms;
    struct {
        size_t columns;
        int variable[2];
    } tables[TW_BUDGET_TABLES];
} tw_result_budget;

/* In the end, free `terms`. */
thalweg_status tw_result_budget_define(tw_result_budget *stored, const tw_map_file *writer,
                                       const tw_budget *budget, tw_budget_form form,
                                       const tw_equations *equations, thalweg_error *error);

static inline bool tw_result_budget_has_tables(const tw_result_budget *stored)
{
    return stored->tables[0].columns + stored->tables[1].columns > 0;
}

/* VOLUMES holds those of each term since the start. */
thalweg_status tw_result_budget_put(const tw_result_budget *stored, const tw_ncfile *file,
                                    size_t record, const tw_exchange *volumes,
                                    thalweg_error *error);

typedef struct {
    tw_nc_word name, meaning;
} tw_term_words;

/* Each way of a term is a variable, whose label points into WORDS. */
bool tw_term_has_way(const tw_term *term, bool is_out);
tw_label tw_term_label(const tw_term *term, bool is_out, const tw_equations *equations,
                       tw_term_words *words);

tw_nc_word tw_budget_table_name(int table, bool is_out);

#endif
