/* The boundary conditions of Delft3D FM. */
#ifndef TW_FORMAT_TABLE_BC_H
#define TW_FORMAT_TABLE_BC_H

#include "format/table/table.h"

bool tw_is_bc(const char *text);

/* Fills the table with the block that its part names, which is then used up, or with the only one.
 * Cuts up TEXT. */
thalweg_status tw_bc_parse(tw_table *table, char *text, thalweg_error *error);

#endif
