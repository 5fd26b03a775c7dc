/* The tables that stand for a terrain's pixels in a cell, and at its west and south faces. Each is
 * a few terraces: level steps, with a height and a share of the area or of the width. Their number
 * is fixed, so a look-up is a sum with no search. docs/subgrid.md has the method. */
#ifndef TW_TERRAIN_SUBGRID_TABLES_H
#define TW_TERRAIN_SUBGRID_TABLES_H

#include "grid/special_faces.h"

enum { TW_CELL_TERRACES = 8, TW_FACE_TERRACES = 4 };

/* The sill of a face that no water can pass. It is above the bed of a missing cell. */
#define TW_CLOSED_SILL 1e32F

/* Conveyance divides by the roughness, so ground without friction gets this much. */
#define TW_LEAST_ROUGHNESS 1e-6

/* One number for each cell of a block, so that a kernel loads it as a vector. */
typedef float tw_lanes[TW_BLOCK];

/* The lowest terrace has the height 0, which is left out. Unused ones have the share 0. */
typedef struct {
    tw_lanes sill;                         /* over the bed of the cell that has this table */
    tw_lanes height[TW_FACE_TERRACES - 1]; /* over the sill */
    tw_lanes share[TW_FACE_TERRACES];
    tw_lanes conveyance[TW_FACE_TERRACES]; /* the sum of share/roughness */
} tw_face_tables;

typedef struct {
    tw_lanes depression;                   /* the depression storage behind its barriers */
    tw_lanes height[TW_CELL_TERRACES - 1]; /* over the bed */
    tw_lanes share[TW_CELL_TERRACES];
    tw_lanes conveyance[TW_CELL_TERRACES];
    tw_lanes sheet[TW_CELL_TERRACES]; /* the volume of runoff on it, at a unit rate of flow */
    tw_face_tables faces[2];
} tw_table_block;

/* How the conveyance of a terrace varies with the depth on it; see grid/roughness.h. */
typedef struct {
    tw_lanes gain, intercept, slope;
} tw_shallow_table;

typedef struct {
    tw_shallow_table cell[TW_CELL_TERRACES], faces[2][TW_FACE_TERRACES];
} tw_shallow_block;

/* The pixels of a cell that have missing ground, or the end of the terrain, on one side. */
typedef struct {
    int i, j;
    tw_side side;
    tw_face_terrace terraces[TW_FACE_TERRACES];
} tw_rim;

/* Start with zeros. */
typedef struct {
    tw_table_block *blocks;    /* laid out as a field is; NULL if each cell is flat */
    char *memory;              /* that holds them */
    tw_shallow_block *shallow; /* laid out as they are; NULL unless a roughness varies with depth */
    int pixels[2];             /* along each axis of a cell */
    tw_rim *rims;              /* of this rank, by row, column and side */
    int rim_count;
    /* Fields. */
    float *cover;      /* the share of the cell that is not missing */
    float *low_pixel;  /* the number of the pixel at the bed, by rows within its cell */
    float *dam_height; /* see dams.h */
} tw_subgrid;

static inline tw_table_block *tw_block_of(const tw_subgrid *subgrid, ptrdiff_t cell)
{
    return subgrid->blocks + cell / TW_BLOCK;
}

static inline int tw_lane_of(ptrdiff_t cell)
{
    return (int)(cell % TW_BLOCK);
}

static inline float tw_terrace_height(const tw_lanes *heights, int terrace, int lane)
{
    return terrace > 0 ? heights[terrace - 1][lane] : 0;
}

/* The roughness of a terrace, from its SHARE and its CONVEYANCE. SHALLOW may be NULL. */
static inline tw_roughness tw_terrace_roughness(double share, double conveyance,
                                                const tw_shallow_table *shallow, int lane)
{
    const double deep = share > 0 ? share / conveyance : 0;
    return shallow ? (tw_roughness){deep, shallow->gain[lane], shallow->intercept[lane],
                                    shallow->slope[lane]}
                   : (tw_roughness){.deep = deep};
}

/* The sum of share/roughness over terrace M of a cell, with the depth H on it. */
static inline double tw_cell_conveyance(const tw_subgrid *subgrid, ptrdiff_t cell, int m, double h)
{
    const int lane = tw_lane_of(cell);
    const double deep = tw_block_of(subgrid, cell)->conveyance[m][lane];
    if (!subgrid->shallow)
        return deep;
    return deep /
           tw_roughness_at(
               tw_terrace_roughness(1, 1, &subgrid->shallow[cell / TW_BLOCK].cell[m], lane), h);
}

/* Terrace M of the west or south face of a cell with that BED. */
static inline tw_face_terrace tw_face_terrace_of(const tw_subgrid *subgrid, ptrdiff_t cell,
                                                 double bed, int axis, int m)
{
    const tw_face_tables *table = &tw_block_of(subgrid, cell)->faces[axis];
    const int lane = tw_lane_of(cell);
    const tw_shallow_table *shallow =
        subgrid->shallow ? &subgrid->shallow[cell / TW_BLOCK].faces[axis][m] : NULL;
    const double share = table->share[m][lane];
    return (tw_face_terrace){
        bed + table->sill[lane] + tw_terrace_height(table->height, m, lane), share,
        tw_terrace_roughness(share, table->conveyance[m][lane], shallow, lane)};
}

#endif
