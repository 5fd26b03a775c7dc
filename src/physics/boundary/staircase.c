#include "physics/boundary/staircase.h"

#include "base/memory.h"

#include <stdlib.h>

/* In cells. Faces count the less, the nearer they are to this distance. */
enum { REACH = 8 };

/* A face that lies along the edge's normal still lets a little through. */
static const double LEAST_COSINE = 0.05;

typedef struct {
    tw_boundary_face *face;
} listed_face;

static int compare_rows(const void *first, const void *second)
{
    const tw_boundary_face *a = ((const listed_face *)first)->face;
    const tw_boundary_face *b = ((const listed_face *)second)->face;
    return a->j != b->j ? a->j - b->j : (a > b) - (a < b);
}

/* The outward normals of a staircase's faces, times their widths, add up to that of its chord. NEAR
 * is the first of the list that may be within reach. */
static double cosine_at(const tw_boundary_face *face, const listed_face *near,
                        const listed_face *end, const tw_grid *grid)
{
    const tw_point middle = tw_face_middle(face, grid);
    const double reach = REACH * fmin(grid->axis[TW_X].map_step, grid->axis[TW_Y].map_step);
    tw_point normal = {{0, 0}};
    for (; near < end && near->face->j <= face->j + REACH; near++) {
        const tw_boundary_face *other = near->face;
        if (abs(other->i - face->i) > REACH)
            continue;
        const double weight = fmax(0, 1 - tw_distance(middle, tw_face_middle(other, grid)) / reach);
        normal.at[tw_side_axis(other->side)] +=
            weight * tw_side_outward(other->side) * tw_face_width(other, grid);
    }
    const double along = tw_side_outward(face->side) * normal.at[tw_side_axis(face->side)];
    return fmax(along / sqrt(fmax(tw_dot(normal, normal), TW_TINY)), LEAST_COSINE);
}

thalweg_status tw_staircase_orient(const tw_boundaries *boundaries, const tw_grid *grid,
                                   thalweg_error *error)
{
    listed_face *list = NULL;
    size_t count = 0;
    TW_TRY(TW_ALLOCATE(list, (size_t)boundaries->face_count, error));
    for (int k = boundaries->first_face[TW_SIDES]; k < boundaries->face_count; k++)
        if (boundaries->faces[k].owner == boundaries->count - 1)
            list[count++].face = &boundaries->faces[k];
    qsort(list, count, sizeof *list, compare_rows);
    for (const listed_face *each = list, *near = list; each < list + count; each++) {
        while (near->face->j < each->face->j - REACH)
            near++;
        each->face->cosine = cosine_at(each->face, near, list + count, grid);
    }
    free(list);
    return THALWEG_OK;
}
