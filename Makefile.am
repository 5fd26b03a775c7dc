ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -I$(srcdir)/include -I$(srcdir)/src \
	$(NETCDF_CFLAGS) $(GSL_CFLAGS) $(INIH_CFLAGS) $(UDUNITS_CFLAGS) $(GDAL_CFLAGS) \
	$(CAIRO_CFLAGS) $(MPI_CFLAGS)
AM_CFLAGS = $(PROJECT_CFLAGS) $(OPENMP_CFLAGS)

pkginclude_HEADERS = include/thalweg/bmi.h include/thalweg/model.h include/thalweg/thalweg.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = thalweg.pc

nobase_dist_doc_DATA = \
	CITATION.cff README.md \
	docs/api.md docs/architecture.md docs/flood.png docs/hydrology.md docs/inputs.md \
	docs/layers.md docs/outputs.md docs/performance.md docs/schemes.md docs/schemes.svg docs/settings.md \
	docs/coasts.md docs/structures.md docs/subgrid.md docs/tutorial.md docs/validation.md docs/verification.md \
	docs/validation/canyon.png docs/validation/cea.png docs/validation/macdonald.png \
	docs/validation/conical_island.png docs/validation/hec_ras.png docs/validation/malpasset.png \
	docs/validation/meander.png docs/validation/merewether.png docs/validation/monai.png \
	docs/validation/subgrid_choice.png docs/validation/subgrid_city.png \
	examples/client.c examples/client.py examples/pipeline.sh
EXTRA_DIST = quickstart .clang-format .clang-tidy setup.cfg \
	debian/changelog debian/control debian/copyright debian/rules debian/source/format
CLEANFILES =

include src/local.mk
include python/local.mk
include tests/local.mk
include bench/local.mk
include validation/local.mk
