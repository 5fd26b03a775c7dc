EXTRA_PROGRAMS = bench/case
bench_case_SOURCES = bench/case.c
bench_case_LDADD = libinternal.la
CLEANFILES += $(EXTRA_PROGRAMS)
EXTRA_DIST += bench/run

# Another solver of the all-wet case, as a C file or a command; by default the scheme hsr.
BASELINE =
# The program of an earlier release, to time on the real jobs.
EARLIER =

if MPI
MPIRUN = mpirun
endif

.PHONY: bench
bench: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) thalweg$(EXEEXT) bench/case$(EXEEXT)
	$(AM_V_at)CC='$(CC)' MPIRUN='$(MPIRUN)' $(srcdir)/bench/run ./thalweg bench/case '$(BASELINE)' \
		'$(EARLIER)'
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) bench-subgrid

EXTRA_PROGRAMS += bench/schemes
bench_schemes_SOURCES = bench/chart.c bench/chart.h bench/schemes.c
bench_schemes_LDADD = libinternal.la
CLEANFILES += schemes.svg

.PHONY: bench-schemes
bench-schemes: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) bench/schemes$(EXEEXT)
	$(AM_V_at)bench/schemes schemes.svg

EXTRA_DIST += bench/layers.py bench/measure.py bench/size.py bench/subgrid.py

.PHONY: bench-size
bench-size: thalweg$(EXEEXT)
	$(PYTHON) -B $(srcdir)/bench/size.py ./thalweg$(EXEEXT)

.PHONY: bench-layers
bench-layers: thalweg$(EXEEXT)
	$(PYTHON) -B $(srcdir)/bench/layers.py ./thalweg$(EXEEXT)

.PHONY: bench-subgrid
bench-subgrid: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) thalweg$(EXEEXT) bench/case$(EXEEXT)
	$(AM_V_at)$(PYTHON) -B $(srcdir)/bench/subgrid.py ./thalweg$(EXEEXT) bench/case$(EXEEXT)
