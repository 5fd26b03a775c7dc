#include "result/snapshot.h"

static double roughness(const tw_map_input *input, ptrdiff_t cell)
{
    return tw_roughness_of(&input->terrain->roughness, cell).deep;
}

static thalweg_status put(const tw_map_file *writer, const tw_model *model, const tw_map_kind *map,
                          thalweg_error *error)
{
    const tw_map_input input = tw_model_map(model, map);
    return tw_map_file_add_map(writer, &map->label, tw_map_value, &input, error);
}

static thalweg_status put_all(const tw_map_file *writer, const tw_model *model,
                              const tw_layer *extra, thalweg_error *error)
{
    const tw_map_kind manning = {TW_MANNING_LABEL, TW_AT_START, .value = roughness};
    for (int i = 0; i < TW_MAPS; i++)
        if (tw_maps[i]->when != TW_AT_END && tw_maps[i] != &tw_infiltrated_map &&
            tw_map_suits(tw_maps[i], model->method.equations))
            TW_TRY(put(writer, model, tw_maps[i], error));
    if (model->method.friction == TW_MANNING_LAW &&
        (model->terrain.roughness.field || model->terrain.roughness.everywhere > 0))
        TW_TRY(put(writer, model, &manning, error));
    return extra ? tw_map_file_add_layer(writer, extra, error) : THALWEG_OK;
}

thalweg_status tw_snapshot_write(const char *path, const tw_georef *georef, const char *title,
                                 const tw_model *model, const tw_layer *extra, thalweg_error *error)
{
    tw_map_file writer;
    thalweg_status status = tw_map_file_create(&writer, path, georef, NC_DOUBLE, title, error);
    if (status == THALWEG_OK)
        status = put_all(&writer, model, extra, error);
    return tw_map_file_close(&writer, status, error);
}
