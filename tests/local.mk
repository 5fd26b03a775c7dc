check_PROGRAMS = tests/unit tests/program tests/data
TESTS = $(check_PROGRAMS) tests/python/run
EXTRA_DIST += tests/formats tests/.clang-tidy tests/include_order.py tests/packages tests/python/run \
	tests/python/test_module.py

# Tests run in scratch directories, so they are told where the program and the source are. Some
# use more threads than there are cores, and those must not spin.
AM_TESTS_ENVIRONMENT = export PATH='$(abs_builddir)':"$$PATH" THALWEG_SOURCE='$(abs_srcdir)' \
	OMP_WAIT_POLICY=passive PYTHON='$(PYTHON)';

test_cppflags = $(AM_CPPFLAGS) -I$(srcdir)/tests $(CHECK_CFLAGS)
test_libraries = tests/libsupport.la libinternal.la $(CHECK_LIBS)

check_LTLIBRARIES = tests/libsupport.la
tests_libsupport_la_CPPFLAGS = $(test_cppflags)
tests_libsupport_la_SOURCES = \
	tests/support/cases.c tests/support/cases.h \
	tests/support/layers.h \
	tests/support/main.c \
	tests/support/models.c tests/support/models.h \
	tests/support/reference.c tests/support/reference.h \
	tests/support/reference_face.c tests/support/reference_face.h \
	tests/support/reference_subgrid.c tests/support/reference_subgrid.h \
	tests/support/results.c \
	tests/support/rough_pixels.c tests/support/rough_pixels.h \
	tests/support/scratch.c \
	tests/support/storm.c tests/support/storm.h \
	tests/support/weather.c tests/support/weather.h \
	tests/support/structures.h \
	tests/support/support.h

tests_unit_CPPFLAGS = $(test_cppflags)
tests_unit_LDADD = $(test_libraries)
tests_unit_SOURCES = \
	tests/api/bmi.c \
	tests/api/model.c \
	tests/base/text.c \
	tests/base/work_queue.c \
	tests/case/forcing.c \
	tests/case/load.c \
	tests/exact/exact.c \
	tests/exact/profile.c \
	tests/flux/flux.c \
	tests/format/features.c \
	tests/format/ini.c \
	tests/format/mosaic.c \
	tests/format/raster.c \
	tests/format/regrid.c \
	tests/format/time.c \
	tests/format/time_series.c \
	tests/format/zone.c \
	tests/maps/duration.c \
	tests/model/local_steps.c \
	tests/model/step.c \
	tests/model/wet_region.c \
	tests/model/workers.c \
	tests/physics/boundary.c \
	tests/physics/breach.c \
	tests/physics/bridge.c \
	tests/physics/coriolis.c \
	tests/physics/sea.c \
	tests/physics/viscosity.c \
	tests/physics/weather.c \
	tests/physics/culvert.c \
	tests/physics/drain.c \
	tests/physics/edge.c \
	tests/physics/every_structure.c \
	tests/physics/gate.c \
	tests/physics/inflow.c \
	tests/physics/outlet.c \
	tests/physics/rain.c \
	tests/physics/river.c \
	tests/physics/rough_edge.c \
	tests/physics/roughness.c \
	tests/physics/section.c \
	tests/physics/soil.c \
	tests/physics/structure.c \
	tests/scheme/balance.c \
	tests/scheme/face.c \
	tests/scheme/hdr.c \
	tests/scheme/kernel.c \
	tests/scheme/others.c \
	tests/scheme/property.c \
	tests/scheme/rough.c \
	tests/scheme/single.c \
	tests/scheme/subsonic.c \
	tests/subgrid/subgrid_forcing.c \
	tests/subgrid/subgrid_kernel.c \
	tests/subgrid/subgrid_rough.c \
	tests/terrain/dykes.c \
	tests/terrain/overlay.c \
	tests/terrain/raise.c \
	tests/unit.c tests/unit.h \
	tests/verify/verify.c

tests_program_CPPFLAGS = $(test_cppflags)
tests_program_LDADD = $(test_libraries)
tests_program_SOURCES = \
	tests/cli/analysis.c \
	tests/cli/command.c \
	tests/cli/doubtful.c \
	tests/cli/gis.c \
	tests/cli/ground.c \
	tests/cli/hydrographs.c \
	tests/cli/layer.c \
	tests/cli/layout.c \
	tests/cli/outline.c \
	tests/cli/overwrite.c \
	tests/cli/plot.c \
	tests/cli/program.c tests/cli/program.h \
	tests/cli/result.c \
	tests/cli/resume.c \
	tests/cli/settings.c \
	tests/cli/sheet.c \
	tests/cli/stop.c \
	tests/cli/storm.c \
	tests/cli/coast.c \
	tests/cli/study.c \
	tests/cli/subgrid.c

tests_data_CPPFLAGS = $(test_cppflags)
tests_data_LDADD = $(test_libraries)
tests_data_SOURCES = \
	tests/real/data.c \
	tests/real/files.c tests/real/files.h

if MPI
check_PROGRAMS += tests/ranks
endif
tests_ranks_CPPFLAGS = $(test_cppflags)
tests_ranks_LDADD = $(test_libraries)
tests_ranks_SOURCES = tests/parallel/ranks.c

# tests/fuzz/run builds these, with clang.
fuzzers = tests/fuzz/binary tests/fuzz/case tests/fuzz/grid tests/fuzz/places tests/fuzz/raster \
	tests/fuzz/series tests/fuzz/words
EXTRA_DIST += $(fuzzers:=.c) tests/fuzz/fuzz.c tests/fuzz/fuzz.h tests/fuzz/run tests/fuzz/seeds.txt
CLEANFILES += $(fuzzers)

$(fuzzers): $(fuzzers:=.c) tests/fuzz/fuzz.c tests/fuzz/fuzz.h libinternal.la
	$(AM_V_CCLD)$(MKDIR_P) tests/fuzz && $(LINK) -fsanitize=fuzzer $(DEFAULT_INCLUDES) $(test_cppflags) \
		$(srcdir)/$@.c $(srcdir)/tests/fuzz/fuzz.c libinternal.la $(LIBS)
