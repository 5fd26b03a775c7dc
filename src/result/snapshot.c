#include "result/snapshot.h"

#include <string.h>

static double roughness(const tw_model *model, ptrdiff_t cell)
{
    return tw_parameter_at(&model->terrain.roughness, cell);
}

static thalweg_status put(const tw_map_file *writer, const tw_model *model, const tw_output *output,
                          thalweg_error *error)
{
    const tw_output_source source = {model, output};
    return tw_map_file_add_map(writer, &output->label, tw_output_value, &source, error);
}

static thalweg_status put_all(const tw_map_file *writer, const tw_model *model,
                              const tw_layer *extra, thalweg_error *error)
{
    const tw_output manning = {TW_MANNING_LABEL, TW_AT_START, roughness, NULL, TW_OF_WATER};
    for (int i = 0; i < TW_OUTPUTS; i++)
        if (tw_outputs[i].when != TW_AT_END &&
            strcmp(tw_outputs[i].label.name, "infiltrated") != 0 &&
            tw_output_suits(&tw_outputs[i], model))
            TW_TRY(put(writer, model, &tw_outputs[i], error));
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
