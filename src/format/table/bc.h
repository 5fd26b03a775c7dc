/* Reads the .bc files of Delft3D FM, which hold boundary conditions. */
#ifndef TW_FORMAT_TABLE_BC_H
#define TW_FORMAT_TABLE_BC_H

#include "format/table/table.h"

bool tw_is_bc(const char *text);

/* Fills the table from the block that table->part names, and then clears that; or else from the
 * only block. TEXT is split in place. */
thalweg_status tw_bc_parse(tw_table *table, char *text, thalweg_error *error);

#endif
