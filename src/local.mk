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
	src/base/census.c src/base/census.h \
	src/base/courier.c src/base/courier.h \
	src/base/error.c src/base/error.h \
	src/base/memory.c src/base/memory.h \
	src/base/simd.h \
	src/base/sum.h \
	src/base/text.c src/base/text.h \
	src/base/version.c \
	src/bmi/bmi.c \
	src/bmi/exchange.c src/bmi/exchange.h \
	src/case/arrays.c src/case/arrays.h \
	src/case/boundaries.c \
	src/case/case.c src/case/case.h \
	src/case/conduits.c \
	src/case/describe.c src/case/describe.h \
	src/case/estimate.c src/case/estimate.h \
	src/case/fields.c src/case/fields.h \
	src/case/forcing.h \
	src/case/frame.c src/case/frame.h \
	src/case/gauges.c \
	src/case/gauging.c src/case/gauging.h \
	src/case/land_use.c \
	src/case/load.c src/case/load.h \
	src/case/places.c src/case/places.h \
	src/case/plan.c src/case/plan.h \
	src/case/reading.c src/case/reading.h \
	src/case/run.c \
	src/case/settings.c src/case/settings.h \
	src/case/simulation.c src/case/simulation.h \
	src/case/soil.c \
	src/case/source.c src/case/source.h \
	src/case/split.c src/case/split.h \
	src/case/times.c \
	src/case/weather.c \
	src/case/weirs.c \
	src/embed/forcing.c \
	src/embed/handle.h \
	src/embed/model.c \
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
	src/forcing/approach.c src/forcing/approach.h \
	src/forcing/boundary.c src/forcing/boundary.h \
	src/forcing/boundary_place.c \
	src/forcing/bracket.c src/forcing/bracket.h \
	src/forcing/budget.c src/forcing/budget.h \
	src/forcing/conduit.c src/forcing/conduit.h \
	src/forcing/conveyance.c src/forcing/conveyance.h \
	src/forcing/edge.c src/forcing/edge.h \
	src/forcing/forcing.c src/forcing/forcing.h \
	src/forcing/lake.c src/forcing/lake.h \
	src/forcing/open.c src/forcing/open.h \
	src/forcing/opening.c src/forcing/opening.h \
	src/forcing/patch.c src/forcing/patch.h \
	src/forcing/rain.c src/forcing/rain.h \
	src/forcing/section.c src/forcing/section.h \
	src/forcing/series.c src/forcing/series.h \
	src/forcing/transect.c src/forcing/transect.h \
	src/forcing/weir.c src/forcing/weir.h \
	src/forcing/weir_gaps.c src/forcing/weir_gaps.h \
	src/gis/gis.h \
	src/gis/sheet_cell.c src/gis/sheet_cell.h \
	src/grid/grid.c src/grid/grid.h \
	src/grid/marks.c src/grid/marks.h \
	src/grid/outline.c src/grid/outline.h \
	src/grid/overlap.c src/grid/overlap.h \
	src/grid/sample.h \
	src/grid/shape.c src/grid/shape.h \
	src/grid/strip.c src/grid/strip.h \
	src/grid/tile.c src/grid/tile.h \
	src/io/ascii_grid.c src/io/ascii_grid.h \
	src/io/bc.c src/io/bc.h \
	src/io/bdy.c src/io/bdy.h \
	src/io/calendar.c src/io/calendar.h \
	src/io/cells.c src/io/cells.h \
	src/io/checkpoint.c src/io/checkpoint.h \
	src/io/classic.c src/io/classic.h \
	src/io/crs.c src/io/crs.h \
	src/io/date.c src/io/date.h \
	src/io/dated_name.c src/io/dated_name.h \
	src/io/delimited.c src/io/delimited.h \
	src/io/draft.c src/io/draft.h \
	src/io/encoding.c src/io/encoding.h \
	src/io/export.c \
	src/io/features.c src/io/features.h \
	src/io/file_list.c src/io/file_list.h \
	src/io/file_set.c src/io/file_set.h \
	src/io/footprint.c src/io/footprint.h \
	src/io/gauged.c src/io/gauged.h \
	src/io/geojson.c src/io/geojson.h \
	src/io/grib.c src/io/grib.h \
	src/io/grib1.c src/io/grib1.h \
	src/io/grid_mapping.c src/io/grid_mapping.h \
	src/io/heading.c src/io/heading.h \
	src/io/ini.c src/io/ini.h \
	src/io/late_series.h \
	src/io/layers.c src/io/layers.h \
	src/io/link.c src/io/link.h \
	src/io/lock.c src/io/lock.h \
	src/io/map.c src/io/map.h \
	src/io/named_terms.c src/io/named_terms.h \
	src/io/ncfile.c src/io/ncfile.h \
	src/io/numeral.c src/io/numeral.h \
	src/io/outputs.c src/io/outputs.h \
	src/io/path.c src/io/path.h \
	src/io/projection.c src/io/projection.h \
	src/io/quantity.c src/io/quantity.h \
	src/io/rain_maps.c src/io/rain_maps.h \
	src/io/rain_rates.c \
	src/io/rain_stack.c src/io/rain_stack.h \
	src/io/rain_stack_times.c \
	src/io/rain_unit.c src/io/rain_unit.h \
	src/io/raster.c src/io/raster.h \
	src/io/raster_cf.c \
	src/io/raster_file.c src/io/raster_file.h \
	src/io/raster_gmt.c \
	src/io/raster_layout.h \
	src/io/raster_time.c \
	src/io/raster_unit.c \
	src/io/raster_values.c \
	src/io/rating.c src/io/rating.h \
	src/io/readers.c src/io/readers.h \
	src/io/record.c src/io/record.h \
	src/io/regrid.c src/io/regrid.h \
	src/io/remap.c src/io/remap.h \
	src/io/result.c src/io/result.h \
	src/io/result_budget.c src/io/result_budget.h \
	src/io/sidecars.c src/io/sidecars.h \
	src/io/snapshot.c src/io/snapshot.h \
	src/io/spelling.c src/io/spelling.h \
	src/io/stated_zone.c src/io/stated_zone.h \
	src/io/stations.c src/io/stations.h \
	src/io/stray_marks.c src/io/stray_marks.h \
	src/io/summary.c src/io/summary.h \
	src/io/synthetic.c src/io/synthetic.h \
	src/io/table.c src/io/table.h \
	src/io/time_column.c src/io/time_column.h \
	src/io/time_unit.c src/io/time_unit.h \
	src/io/timing.c src/io/timing.h \
	src/io/turn.c src/io/turn.h \
	src/io/unit_hint.c src/io/unit_hint.h \
	src/io/units.c src/io/units.h \
	src/io/wkt.c src/io/wkt.h \
	src/io/writer.c src/io/writer.h \
	src/io/zone.c src/io/zone.h \
	src/model/activity.c src/model/activity.h \
	src/model/failure.c src/model/failure.h \
	src/model/model.c src/model/model.h \
	src/model/pace.c src/model/pace.h \
	src/model/potential.c src/model/potential.h \
	src/model/shares.h \
	src/model/step.c \
	src/plot/request.c src/plot/request.h \
	src/scheme/ground.h \
	src/scheme/history.c src/scheme/history.h \
	src/scheme/line/bed.c src/scheme/line/bed.h \
	src/scheme/line/godunov.c \
	src/scheme/line/hdr.c \
	src/scheme/line/hsr.c \
	src/scheme/line/lagrange.c \
	src/scheme/line/limiters.h \
	src/scheme/line/line.c src/scheme/line/line.h \
	src/scheme/line/subsonic.c src/scheme/line/subsonic.h \
	src/scheme/line/weno.c \
	src/scheme/line/weno5.c src/scheme/line/weno5.h \
	src/scheme/runge_kutta.h \
	src/scheme/scheme.c src/scheme/scheme.h \
	src/scheme/simd.c src/scheme/simd.h \
	src/scheme/stage.h \
	src/team/team.c src/team/team.h \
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
	src/scheme/kernel/ahead.h \
	src/scheme/kernel/cells.h \
	src/scheme/kernel/detector.h \
	src/scheme/kernel/edges.h \
	src/scheme/kernel/faces.h \
	src/scheme/kernel/friction.h \
	src/scheme/kernel/kernels.c \
	src/scheme/kernel/lift.h \
	src/scheme/kernel/neighbours.h \
	src/scheme/kernel/pairs.h \
	src/scheme/kernel/pointwise.h \
	src/scheme/kernel/ramp.h \
	src/scheme/kernel/rows.h \
	src/scheme/kernel/single.c src/scheme/kernel/single.h \
	src/scheme/kernel/slopes.h \
	src/scheme/kernel/soil.h \
	src/scheme/kernel/sweep.h \
	src/scheme/kernel/update.h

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
	src/gis/with_gdal/archive.c \
	src/gis/with_gdal/crs.c \
	src/gis/with_gdal/library.c src/gis/with_gdal/library.h \
	src/gis/with_gdal/mosaic.c \
	src/gis/with_gdal/raster.c \
	src/gis/with_gdal/vector.c \
	src/gis/with_gdal/warp.c \
	src/gis/with_gdal/workbook.c \
	src/gis/with_gdal/write.c
else
libinternal_la_SOURCES += src/gis/without_gdal.c
endif

if HDF5
libinternal_la_SOURCES += src/io/late_series.c
else
libinternal_la_SOURCES += src/io/late_series_without_hdf5.c
endif

if MPI
libinternal_la_SOURCES += src/team/with_mpi.c
else
libinternal_la_SOURCES += src/team/without_mpi.c
endif

if CAIRO
libinternal_la_SOURCES += \
	src/plot/canvas.c src/plot/canvas.h \
	src/plot/hydrographs.c \
	src/plot/map.c \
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
	src/cli/check.c \
	src/cli/cli.h \
	src/cli/compare.c \
	src/cli/completion.c \
	src/cli/example.c \
	src/cli/export.c \
	src/cli/flags.c src/cli/flags.h \
	src/cli/main.c \
	src/cli/manual.c \
	src/cli/open_case.c \
	src/cli/plot.c \
	src/cli/print.c \
	src/cli/progress.c src/cli/progress.h \
	src/cli/run.c \
	src/cli/schemes.c \
	src/cli/steady.c \
	src/cli/verify.c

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
