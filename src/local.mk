# The library exports only its public names. The tests link libinternal, which has them all.
lib_LTLIBRARIES = libthalweg.la
libthalweg_la_SOURCES =
libthalweg_la_LIBADD = libinternal.la
libthalweg_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
	-export-symbols-regex '^(thalweg_|register_bmi$$)'

noinst_LTLIBRARIES = libinternal.la libkernels_baseline.la
libinternal_la_LIBADD = libkernels_baseline.la $(NETCDF_LIBS) $(HDF5_LIBS) $(GSL_LIBS) \
	$(INIH_LIBS) $(UDUNITS_LIBS) $(CAIRO_LIBS) $(MPI_LIBS)
libinternal_la_SOURCES = \
	src/api/bmi.c \
	src/api/bmi_exchange.c src/api/bmi_exchange.h \
	src/api/handle.h \
	src/api/model.c \
	src/api/terms.c \
	src/api/weather.c \
	src/base/bracket.c src/base/bracket.h \
	src/base/error.c src/base/error.h \
	src/base/label.h \
	src/base/memory.c src/base/memory.h \
	src/base/parameter_spec.h \
	src/base/path.c src/base/path.h \
	src/base/quantity.c src/base/quantity.h \
	src/base/series.c src/base/series.h \
	src/base/simd.h \
	src/base/statistics.c src/base/statistics.h \
	src/base/sum.h \
	src/base/text.c src/base/text.h \
	src/base/version.c \
	src/base/work_queue.c src/base/work_queue.h \
	src/case/arrays.c src/case/arrays.h \
	src/case/build/boundaries.c \
	src/case/build/build.c src/case/build/build.h \
	src/case/build/choose_grid.c src/case/build/choose_grid.h \
	src/case/build/even_wind.c \
	src/case/build/forcing.h \
	src/case/build/partition.c src/case/build/partition.h \
	src/case/build/permanent_water.c \
	src/case/build/place_stations.c \
	src/case/build/rain.c \
	src/case/build/schedule.c \
	src/case/build/source_fields.c src/case/build/source_fields.h \
	src/case/build/sources.c \
	src/case/build/tide_stations.c \
	src/case/build/waves.c \
	src/case/build/weather.c \
	src/case/case.c src/case/case.h \
	src/case/estimate.c src/case/estimate.h \
	src/case/inputs/cell_values.c src/case/inputs/cell_values.h \
	src/case/inputs/compose.c src/case/inputs/compose.h \
	src/case/inputs/field_input.c src/case/inputs/field_input.h \
	src/case/inputs/land_use.c src/case/inputs/land_use.h \
	src/case/inputs/overlay.c src/case/inputs/overlay.h \
	src/case/inputs/overlay_features.c src/case/inputs/overlay_features.h \
	src/case/inputs/overlay_report.c src/case/inputs/overlay_report.h \
	src/case/inputs/overlays.c src/case/inputs/overlays.h \
	src/case/inputs/pixel_values.c src/case/inputs/pixel_values.h \
	src/case/inputs/shallow_roughness.c src/case/inputs/shallow_roughness.h \
	src/case/fields/banks.c src/case/fields/banks.h \
	src/case/fields/fields.c src/case/fields/fields.h \
	src/case/fields/ground.c src/case/fields/ground.h \
	src/case/fields/pixels.c src/case/fields/pixels.h \
	src/case/fields/spots.c src/case/fields/spots.h \
	src/case/fields/subgrid.c src/case/fields/subgrid.h \
	src/case/geometry_values.c src/case/geometry_values.h \
	src/case/heights.c src/case/heights.h \
	src/case/options.c src/case/options.h \
	src/case/other_fluids.c src/case/other_fluids.h \
	src/case/plain_values.c src/case/plain_values.h \
	src/case/read_options.c src/case/read_options.h \
	src/case/run/layout.c src/case/run/layout.h \
	src/case/run/layout_file.c src/case/run/layout_file.h \
	src/case/run/log.c src/case/run/log.h \
	src/case/run/loop.c src/case/run/loop.h \
	src/case/run/pixel_gauge.c src/case/run/pixel_gauge.h \
	src/case/run/run.c \
	src/case/run/station_log.c src/case/run/station_log.h \
	src/case/run/swings.c src/case/run/swings.h \
	src/case/settings.c src/case/settings.h \
	src/case/setup.h \
	src/case/structures/crests.c src/case/structures/crests.h \
	src/case/structures/ends.c src/case/structures/ends.h \
	src/case/structures/hydrographs.c src/case/structures/hydrographs.h \
	src/case/structures/job.c src/case/structures/job.h \
	src/case/structures/lines.c src/case/structures/lines.h \
	src/case/structures/load.c src/case/structures/load.h \
	src/case/structures/points.c src/case/structures/points.h \
	src/case/structures/transect.c src/case/structures/transect.h \
	src/case/structures/values.c src/case/structures/values.h \
	src/case/values.c src/case/values.h \
	src/exact/bernoulli.c src/exact/bernoulli.h \
	src/exact/bump.c src/exact/bump.h \
	src/exact/converged.c src/exact/converged.h \
	src/exact/dam_break.c src/exact/dam_break.h \
	src/exact/diode.c src/exact/diode.h \
	src/exact/macdonald.c src/exact/macdonald.h \
	src/exact/profile.c src/exact/profile.h \
	src/exact/root.c src/exact/root.h \
	src/exact/steady.c \
	src/exact/thacker.c src/exact/thacker.h \
	src/example/example.c \
	src/example/synthetic.c src/example/synthetic.h \
	src/flux/barrier.h \
	src/flux/choice.c src/flux/choice.h \
	src/flux/energy.c src/flux/energy.h \
	src/flux/flux.h \
	src/flux/hll.h \
	src/flux/pressure.h \
	src/flux/roe.h \
	src/flux/rusanov.h \
	src/flux/suliciu.h \
	src/flux/two_wave.h \
	src/format/disk/draft.c src/format/disk/draft.h \
	src/format/disk/file_set.c src/format/disk/file_set.h \
	src/format/disk/output_lock.c src/format/disk/output_lock.h \
	src/format/disk/sidecars.c src/format/disk/sidecars.h \
	src/format/gdal/gis.h \
	src/format/gdal/sheet_cell.c src/format/gdal/sheet_cell.h \
	src/format/geo/cf_projection.c src/format/geo/cf_projection.h \
	src/format/geo/crs.c src/format/geo/crs.h \
	src/format/geo/georeference.c src/format/geo/georeference.h \
	src/format/geo/grid_mapping.c src/format/geo/grid_mapping.h \
	src/format/geo/transform.c src/format/geo/transform.h \
	src/format/geo/wkt.c src/format/geo/wkt.h \
	src/format/gridded/area_weights.c src/format/gridded/area_weights.h \
	src/format/gridded/dated_name.c src/format/gridded/dated_name.h \
	src/format/gridded/footprint.c src/format/gridded/footprint.h \
	src/format/gridded/grib.c src/format/gridded/grib.h \
	src/format/gridded/grib1.c src/format/gridded/grib1.h \
	src/format/gridded/gridded_rain.c src/format/gridded/gridded_rain.h \
	src/format/gridded/gridded_weather.c src/format/gridded/gridded_weather.h \
	src/format/gridded/node_places.c src/format/gridded/node_places.h \
	src/format/gridded/rain_rates.c \
	src/format/gridded/stack.c src/format/gridded/stack.h \
	src/format/gridded/stack_times.c \
	src/format/gridded/wind_axes.c src/format/gridded/wind_axes.h \
	src/format/netcdf/file.c src/format/netcdf/file.h \
	src/format/netcdf/find_variable.c src/format/netcdf/find_variable.h \
	src/format/netcdf/lock.c src/format/netcdf/lock.h \
	src/format/netcdf/open.c src/format/netcdf/open.h \
	src/format/netcdf/truncation.c src/format/netcdf/truncation.h \
	src/format/rain_unit.c src/format/rain_unit.h \
	src/format/raster/ascii_grid.c src/format/raster/ascii_grid.h \
	src/format/raster/cf.c \
	src/format/raster/file_list.c src/format/raster/file_list.h \
	src/format/raster/gmt.c \
	src/format/raster/layout.h \
	src/format/raster/mosaic.c src/format/raster/mosaic.h \
	src/format/raster/open.c src/format/raster/open.h \
	src/format/raster/raster.c src/format/raster/raster.h \
	src/format/raster/regrid.c src/format/raster/regrid.h \
	src/format/raster/remap.c src/format/raster/remap.h \
	src/format/raster/stray_marks.c src/format/raster/stray_marks.h \
	src/format/raster/time.c \
	src/format/raster/unit.c \
	src/format/raster/unpack.c src/format/raster/unpack.h \
	src/format/raster/values.c \
	src/format/read_context.c src/format/read_context.h \
	src/format/table/bc.c src/format/table/bc.h \
	src/format/table/bdy.c src/format/table/bdy.h \
	src/format/table/columns.c src/format/table/columns.h \
	src/format/table/delimited.c src/format/table/delimited.h \
	src/format/table/find_time_column.c src/format/table/find_time_column.h \
	src/format/table/rating.c src/format/table/rating.h \
	src/format/table/split.c src/format/table/split.h \
	src/format/table/stated_zone.c src/format/table/stated_zone.h \
	src/format/table/table.c src/format/table/table.h \
	src/format/table/table_file.c src/format/table/table_file.h \
	src/format/table/time_columns.c src/format/table/time_columns.h \
	src/format/table/time_series.c src/format/table/time_series.h \
	src/format/text/calendar.c src/format/text/calendar.h \
	src/format/text/date.c src/format/text/date.h \
	src/format/text/encoding.c src/format/text/encoding.h \
	src/format/text/ini.c src/format/text/ini.h \
	src/format/text/number.c src/format/text/number.h \
	src/format/text/time_unit.c src/format/text/time_unit.h \
	src/format/text/unit_hint.c src/format/text/unit_hint.h \
	src/format/text/unit_spelling.c src/format/text/unit_spelling.h \
	src/format/text/units.c src/format/text/units.h \
	src/format/text/zone.c src/format/text/zone.h \
	src/format/text/zoned_date.c src/format/text/zoned_date.h \
	src/format/vector/features.c src/format/vector/features.h \
	src/format/vector/geojson.c src/format/vector/geojson.h \
	src/grid/cover.c src/grid/cover.h \
	src/grid/drive.h \
	src/grid/fields.c src/grid/fields.h \
	src/grid/grid.c src/grid/grid.h \
	src/grid/lattice.h \
	src/grid/outline.c src/grid/outline.h \
	src/grid/overlap.c src/grid/overlap.h \
	src/grid/roughness.h \
	src/grid/sample.h \
	src/grid/shape.c src/grid/shape.h \
	src/grid/special_faces.c src/grid/special_faces.h \
	src/grid/strip.c src/grid/strip.h \
	src/grid/tile.c src/grid/tile.h \
	src/maps/duration.c \
	src/maps/flow.c \
	src/maps/maps.c src/maps/maps.h \
	src/maps/peaks.c \
	src/maps/permanent.c \
	src/maps/subgrid.c \
	src/model/failure.c src/model/failure.h \
	src/model/local_steps.c src/model/local_steps.h \
	src/model/losses.c src/model/losses.h \
	src/model/model.c src/model/model.h \
	src/model/physics.c src/model/physics.h \
	src/model/step.c \
	src/model/tiles.c src/model/tiles.h \
	src/model/time_step.c src/model/time_step.h \
	src/model/wet_region.c src/model/wet_region.h \
	src/model/zone_store.c src/model/zone_store.h \
	src/parallel/team.c src/parallel/team.h \
	src/parallel/workers.c src/parallel/workers.h \
	src/physics/boundary/approach.c src/physics/boundary/approach.h \
	src/physics/boundary/boundary.h \
	src/physics/boundary/conveyance.c src/physics/boundary/conveyance.h \
	src/physics/boundary/edge_flux.c src/physics/boundary/edge_flux.h \
	src/physics/boundary/edge_state.c src/physics/boundary/edge_state.h \
	src/physics/boundary/lake.c src/physics/boundary/lake.h \
	src/physics/boundary/open.c src/physics/boundary/open.h \
	src/physics/boundary/placement.c src/physics/boundary/placement.h \
	src/physics/boundary/rims.c src/physics/boundary/rims.h \
	src/physics/boundary/sea.c src/physics/boundary/sea.h \
	src/physics/boundary/staircase.c src/physics/boundary/staircase.h \
	src/physics/boundary/transect.c src/physics/boundary/transect.h \
	src/physics/budget.c src/physics/budget.h \
	src/physics/source/coriolis.c \
	src/physics/source/evaporation.c \
	src/physics/source/infiltration.c \
	src/physics/source/losses.h \
	src/physics/source/rain.c \
	src/physics/source/soil.h \
	src/physics/source/soil_recovery.c \
	src/physics/source/source.h \
	src/physics/source/sources.c src/physics/source/sources.h \
	src/physics/source/viscosity.c \
	src/physics/structure/act.c src/physics/structure/act.h \
	src/physics/structure/crossings.c src/physics/structure/crossings.h \
	src/physics/structure/gaps.c src/physics/structure/gaps.h \
	src/physics/structure/kinds/barrel.c src/physics/structure/kinds/barrel.h \
	src/physics/structure/kinds/breach.c \
	src/physics/structure/kinds/bridge.c \
	src/physics/structure/kinds/culvert.c \
	src/physics/structure/kinds/drain.c \
	src/physics/structure/kinds/gate.c \
	src/physics/structure/kinds/inflow.c \
	src/physics/structure/kinds/pump.c \
	src/physics/structure/kinds/section.c \
	src/physics/structure/kinds/weir.c \
	src/physics/structure/link.c src/physics/structure/link.h \
	src/physics/structure/mouth.c src/physics/structure/mouth.h \
	src/physics/structure/opening.c src/physics/structure/opening.h \
	src/physics/structure/patch.c src/physics/structure/patch.h \
	src/physics/structure/sinks.c src/physics/structure/sinks.h \
	src/physics/structure/structure.h \
	src/physics/structure/structures.c src/physics/structure/structures.h \
	src/physics/structure/switch.c src/physics/structure/switch.h \
	src/physics/structure/thin_wall.c src/physics/structure/thin_wall.h \
	src/physics/structure/trace.c src/physics/structure/trace.h \
	src/physics/structure/width.c src/physics/structure/width.h \
	src/physics/weather.c src/physics/weather.h \
	src/plot/request.c src/plot/request.h \
	src/result/budget_variables.c src/result/budget_variables.h \
	src/result/checkpoint.c src/result/checkpoint.h \
	src/result/checkpoint_physics.c src/result/checkpoint_physics.h \
	src/result/late_series.h \
	src/result/map_file.c src/result/map_file.h \
	src/result/named_terms.c src/result/named_terms.h \
	src/result/pixel_ground.c src/result/pixel_ground.h \
	src/result/read/draw_pixels.c src/result/read/draw_pixels.h \
	src/result/read/export.c \
	src/result/read/map_view.c src/result/read/map_view.h \
	src/result/read/pixel_maps.c src/result/read/pixel_maps.h \
	src/result/read/read_maps.c src/result/read/read_maps.h \
	src/result/read/read_stations.c src/result/read/read_stations.h \
	src/result/result.c src/result/result.h \
	src/result/snapshot.c src/result/snapshot.h \
	src/result/station_file.c src/result/station_file.h \
	src/result/summary.c src/result/summary.h \
	src/scheme/dispatch.c src/scheme/dispatch.h \
	src/scheme/drive_slope.h \
	src/scheme/equations.c src/scheme/equations.h \
	src/scheme/friction.h \
	src/scheme/limiters.h \
	src/scheme/method.h \
	src/scheme/published/bed.c src/scheme/published/bed.h \
	src/scheme/published/godunov.c \
	src/scheme/published/hdr.c \
	src/scheme/published/hdr_detector.c src/scheme/published/hdr_detector.h \
	src/scheme/published/hsr.c \
	src/scheme/published/lagrange.c \
	src/scheme/published/stencil_row.c src/scheme/published/stencil_row.h \
	src/scheme/published/weno.c \
	src/scheme/published/weno5.c src/scheme/published/weno5.h \
	src/scheme/row_function.h \
	src/scheme/runge_kutta.h \
	src/scheme/running_maps.h \
	src/scheme/scheme.c src/scheme/scheme.h \
	src/scheme/side_rule.h \
	src/scheme/source_terms.h \
	src/scheme/stable/hdr_stable.c \
	src/scheme/stage.h \
	src/scheme/subgrid/subgrid.c \
	src/scheme/subsonic/fluids.c src/scheme/subsonic/fluids.h \
	src/scheme/subsonic/plasma_maps.c \
	src/scheme/subsonic/poisson.c src/scheme/subsonic/poisson.h \
	src/scheme/subsonic/subsonic.c src/scheme/subsonic/subsonic.h \
	src/terrain/edit/edit.h \
	src/terrain/edit/feature_layer.c src/terrain/edit/feature_layer.h \
	src/terrain/edit/interpolate.c src/terrain/edit/interpolate.h \
	src/terrain/edit/raise.c \
	src/terrain/edit/rasterise.c src/terrain/edit/rasterise.h \
	src/terrain/subgrid/barriers.c src/terrain/subgrid/barriers.h \
	src/terrain/subgrid/build.c src/terrain/subgrid/build.h \
	src/terrain/subgrid/chunk.c src/terrain/subgrid/chunk.h \
	src/terrain/subgrid/dams.c src/terrain/subgrid/dams.h \
	src/terrain/subgrid/drainage.c src/terrain/subgrid/drainage.h \
	src/terrain/subgrid/drawing.c src/terrain/subgrid/drawing.h \
	src/terrain/subgrid/first_water.c src/terrain/subgrid/first_water.h \
	src/terrain/subgrid/runoff.c src/terrain/subgrid/runoff.h \
	src/terrain/subgrid/spot.c src/terrain/subgrid/spot.h \
	src/terrain/subgrid/storage.c src/terrain/subgrid/storage.h \
	src/terrain/subgrid/subgrid.c src/terrain/subgrid/subgrid.h \
	src/terrain/subgrid/tables.h \
	src/terrain/subgrid/tabulate.c src/terrain/subgrid/tabulate.h \
	src/terrain/subgrid/terraces.c src/terrain/subgrid/terraces.h \
	src/terrain/terrain.c src/terrain/terrain.h \
	src/verify/cases/bouchut.c \
	src/verify/cases/bump.c \
	src/verify/cases/exact_wave.c \
	src/verify/cases/friction.c \
	src/verify/cases/lake.c \
	src/verify/cases/mbaye.c \
	src/verify/cases/morales.c \
	src/verify/cases/noelle.c \
	src/verify/cases/oblique.c \
	src/verify/cases/riemann.c \
	src/verify/cases/small_wave.c \
	src/verify/cases/smooth.c \
	src/verify/compare.c \
	src/verify/experiment.h \
	src/verify/norms.c src/verify/norms.h \
	src/verify/study.c src/verify/study.h \
	src/verify/trial.c src/verify/trial.h \
	src/verify/verify.c

# One source, compiled once for each instruction set.
kernel_sources = \
	src/scheme/rough_root.h \
	src/scheme/stable/detector.h \
	src/scheme/stable/double.c \
	src/scheme/stable/edges.h \
	src/scheme/stable/face/face.h \
	src/scheme/stable/face/faces.h \
	src/scheme/stable/face/flux.h \
	src/scheme/stable/face/lift.h \
	src/scheme/stable/face/ramp.h \
	src/scheme/stable/kernels.c \
	src/scheme/stable/pointwise.h \
	src/scheme/stable/row/drag.h \
	src/scheme/stable/row/jumps.h \
	src/scheme/stable/row/load.h \
	src/scheme/stable/row/precision.h \
	src/scheme/stable/row/prefetch.h \
	src/scheme/stable/row/rows.h \
	src/scheme/stable/row/tilt.h \
	src/scheme/stable/single.c \
	src/scheme/stable/slopes.h \
	src/scheme/stable/sweep.h \
	src/scheme/stable/update.h \
	src/scheme/stable/variants.h \
	src/scheme/subgrid/cells.h \
	src/scheme/subgrid/changes.h \
	src/scheme/subgrid/faces.h \
	src/scheme/subgrid/kernel.c \
	src/scheme/subgrid/kernel.h \
	src/scheme/subgrid/outflows.h \
	src/scheme/subgrid/rows.h \
	src/scheme/subgrid/special.h \
	src/scheme/subgrid/tilt.h \
	src/scheme/subgrid/update.h \
	src/scheme/vector.h

libkernels_baseline_la_SOURCES = $(kernel_sources)
libkernels_baseline_la_CFLAGS = $(AM_CFLAGS) $(KERNEL_CFLAGS) \
	-DTW_KERNELS=tw_kernels_baseline

if AVX2
noinst_LTLIBRARIES += libkernels_avx2.la
libinternal_la_LIBADD += libkernels_avx2.la
libkernels_avx2_la_SOURCES = $(kernel_sources)
libkernels_avx2_la_CFLAGS = $(AM_CFLAGS) $(KERNEL_CFLAGS) $(AVX2_CFLAGS) \
	-DTW_KERNELS=tw_kernels_avx2
endif

if AVX512
noinst_LTLIBRARIES += libkernels_avx512.la
libinternal_la_LIBADD += libkernels_avx512.la
libkernels_avx512_la_SOURCES = $(kernel_sources)
libkernels_avx512_la_CFLAGS = $(AM_CFLAGS) $(KERNEL_CFLAGS) $(AVX512_CFLAGS) \
	-DTW_KERNELS=tw_kernels_avx512
endif

if GDAL
libinternal_la_SOURCES += \
	src/format/gdal/archive.c \
	src/format/gdal/crs.c \
	src/format/gdal/library.c src/format/gdal/library.h \
	src/format/gdal/mosaic.c \
	src/format/gdal/raster.c \
	src/format/gdal/vector.c \
	src/format/gdal/warp.c \
	src/format/gdal/workbook.c \
	src/format/gdal/write.c \
	src/format/gdal/write_table.c
else
libinternal_la_SOURCES += src/format/gdal/without_gdal.c
endif

if HDF5
libinternal_la_SOURCES += src/result/late_series.c
else
libinternal_la_SOURCES += src/result/late_series_without_hdf5.c
endif

if MPI
libinternal_la_SOURCES += src/parallel/with_mpi.c
else
libinternal_la_SOURCES += src/parallel/without_mpi.c
endif

if CAIRO
libinternal_la_SOURCES += \
	src/plot/canvas.c src/plot/canvas.h \
	src/plot/hydrographs.c \
	src/plot/flood_map.c \
	src/plot/pictures.h \
	src/plot/plot.c \
	src/plot/profile.c
else
libinternal_la_SOURCES += src/plot/without_cairo.c
endif

# The program carries its own copy of the library, so it runs from any prefix without ldconfig.
bin_PROGRAMS = thalweg
thalweg_LDADD = libthalweg.la
thalweg_LDFLAGS = -static
thalweg_SOURCES = \
	src/cli/cli.h \
	src/cli/commands/check.c \
	src/cli/commands/compare.c \
	src/cli/commands/example.c \
	src/cli/commands/export.c \
	src/cli/commands/plot.c \
	src/cli/commands/run.c \
	src/cli/commands/schemes.c \
	src/cli/commands/steady.c \
	src/cli/commands/verify.c \
	src/cli/completion.c \
	src/cli/flags.c src/cli/flags.h \
	src/cli/main.c \
	src/cli/manual.c \
	src/cli/open_case.c \
	src/cli/print.c \
	src/cli/progress.c src/cli/progress.h

example_files = \
	$(srcdir)/examples/bump.ini \
	$(srcdir)/examples/dam-break.ini \
	$(srcdir)/examples/euler-poisson.ini \
	$(srcdir)/examples/river.ini \
	$(srcdir)/examples/river_flow.csv \
	$(srcdir)/examples/river_gauges.csv \
	$(srcdir)/examples/river_sections.csv \
	$(srcdir)/examples/storm.ini \
	$(srcdir)/examples/storm_rain.csv \
	$(srcdir)/examples/storm_sections.csv \
	$(srcdir)/examples/surge.ini \
	$(srcdir)/examples/surge_flow.csv \
	$(srcdir)/examples/surge_gauges.csv \
	$(srcdir)/examples/surge_pressure.csv \
	$(srcdir)/examples/surge_rain.csv \
	$(srcdir)/examples/surge_stations.csv \
	$(srcdir)/examples/surge_tide.csv \
	$(srcdir)/examples/surge_wind.csv \
	$(srcdir)/examples/town.ini \
	$(srcdir)/examples/town_basin.geojson \
	$(srcdir)/examples/town_brook.geojson \
	$(srcdir)/examples/town_buildings.geojson \
	$(srcdir)/examples/town_classes.csv \
	$(srcdir)/examples/town_domain.geojson \
	$(srcdir)/examples/town_drains.geojson \
	$(srcdir)/examples/town_flow.csv \
	$(srcdir)/examples/town_gauges.csv \
	$(srcdir)/examples/town_land.geojson \
	$(srcdir)/examples/town_rain.csv \
	$(srcdir)/examples/town_roads.geojson \
	$(srcdir)/examples/town_sections.csv \
	$(srcdir)/examples/town_walls.geojson \
	$(srcdir)/examples/valley.ini
BUILT_SOURCES = src/example/case_files.h
CLEANFILES += $(BUILT_SOURCES)
EXTRA_DIST += src/example/embed.awk $(example_files)

src/example/case_files.h: src/example/embed.awk $(example_files)
	$(AM_V_GEN)$(MKDIR_P) src/example && \
	$(AWK) -f $(srcdir)/src/example/embed.awk $(example_files) >$@.tmp && mv $@.tmp $@

# The program writes its own manual page and completion, from its tables.
if NATIVE
nodist_man1_MANS = thalweg.1
completiondir = $(datadir)/bash-completion/completions
nodist_completion_DATA = completion/thalweg
CLEANFILES += $(nodist_man1_MANS) $(nodist_completion_DATA)

thalweg.1: thalweg$(EXEEXT)
	$(AM_V_GEN)./thalweg$(EXEEXT) --manual >$@.tmp && mv $@.tmp $@

completion/thalweg: thalweg$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completion && ./thalweg$(EXEEXT) --completion >$@.tmp && mv $@.tmp $@
endif
