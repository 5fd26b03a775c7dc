#include "maps/maps.h"

#include "base/text.h"

#include <string.h>

_Static_assert(TW_MAPS <= 64, "a tw_map_set has a bit for each map");

#define ADDRESS(name) &tw_##name##_map,
const tw_map_kind *const tw_maps[TW_MAPS] = {TW_MAP_KINDS(ADDRESS, ADDRESS)};

#define NO(name) false,
#define YES(name) true,
static const bool is_on_request[TW_MAPS] = {TW_MAP_KINDS(NO, YES)};

static bool must_be_named(int number)
{
    return is_on_request[number] || tw_maps[number]->when == TW_EACH_RECORD;
}

double tw_map_value(const void *input, ptrdiff_t cell)
{
    const tw_map_input *map = input;
    return tw_terrain_has(map->terrain, cell) ? map->kind->value(map, cell) : NAN;
}

bool tw_map_suits(const tw_map_kind *map, const tw_equations *equations)
{
    if (map->needs_subgrid)
        return equations->is_subgrid;
    return equations->maps ? tw_is_among(map->label.name, equations->maps) : !map->is_not_of_water;
}

static bool is_wanted(int number, const tw_method *method)
{
    if (tw_maps[number]->needs_subgrid && !method->equations->is_subgrid)
        return false;
    if (tw_maps[number]->needs_permanent_water)
        return method->has_permanent_water;
    return !must_be_named(number) || (method->maps >> number & 1);
}

bool tw_map_is_written(int number, const tw_method *method)
{
    return is_wanted(number, method) && tw_map_suits(tw_maps[number], method->equations);
}

/* The message lists the maps that must be named, or with LISTS_ALL the others too. */
static thalweg_status find(const char *name, size_t length, const tw_equations *equations,
                           bool lists_all, int *number, thalweg_error *error)
{
    tw_list known = {""};
    for (*number = 0; *number < TW_MAPS; ++*number) {
        const char *candidate = tw_maps[*number]->label.name;
        if (equations && !tw_map_suits(tw_maps[*number], equations))
            continue;
        if (strlen(candidate) == length && strncmp(candidate, name, length) == 0)
            return THALWEG_OK;
        if (lists_all || must_be_named(*number))
            tw_list_add(&known, candidate);
    }
    return TW_REFUSE(error, "there is no field '%.*s'; choose from %s", (int)length, name,
                     known.text);
}

thalweg_status tw_map_find(const char *name, const tw_equations *equations, int *number,
                           thalweg_error *error)
{
    return find(name, strlen(name), equations, true, number, error);
}

thalweg_status tw_maps_parse(const char *list, const tw_equations *equations, tw_map_set *chosen,
                             thalweg_error *error)
{
    *chosen = 0;
    do {
        const size_t length = strcspn(list, ", ");
        int number = 0;
        TW_TRY(find(list, length, equations, false, &number, error));
        *chosen |= (tw_map_set)1 << number;
        list += length + strspn(list + length, ", ");
    } while (*list);
    return THALWEG_OK;
}

static bool is_listed(const tw_running_maps *running, tw_accumulate_fn *add_row)
{
    for (int k = 0; k < running->count; k++)
        if (running->all[k].add_row == add_row)
            return true;
    return false;
}

thalweg_status tw_maps_declare(tw_running_maps *running, const tw_method *method, tw_fields *fields,
                               thalweg_error *error)
{
    for (int number = 0; number < TW_MAPS; number++) {
        const tw_accumulator *accumulator = tw_maps[number]->accumulator;
        if (accumulator && accumulator->rounded && method->rounds_maps)
            accumulator = accumulator->rounded;
        if (!accumulator || !is_wanted(number, method) ||
            is_listed(running, accumulator->add_row[method->simd.set]))
            continue;
        if (running->count == TW_MOST_ACCUMULATORS)
            return TW_REFUSE(error, "too many maps follow every step; name fewer in `fields`");
        void **own = running->all[running->count].fields;
        running->all[running->count++].add_row = accumulator->add_row[method->simd.set];
        for (int k = 0; k < TW_MOST_OWN_FIELDS && accumulator->fields[k].name; k++)
            TW_TRY(tw_fields_declare(fields, &accumulator->fields[k], &own[k], error));
    }
    return THALWEG_OK;
}
