EXTRA_DIST += validation/banks.py validation/canyon.py validation/channels.py \
	validation/floods.py validation/rivers.py validation/storms.py validation/study.py \
	validation/validate.py

# The long set of the boundaries' property tests, with this many trials of each kind.
EDGE_SEEDS = 28

.PHONY: validate validate-edges
validate-edges: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) tests/unit$(EXEEXT)
	$(AM_V_at)THALWEG_SEEDS=$(EDGE_SEEDS) CK_RUN_CASE=rough_edge tests/unit$(EXEEXT)

# CASES names some of them, and may hold --once. Without it, the long set runs too.
validate: $(BUILT_SOURCES)
	$(AM_V_at)test -n '$(CASES)' || $(MAKE) $(AM_MAKEFLAGS) validate-edges
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) thalweg$(EXEEXT)
	$(AM_V_at)MPLBACKEND=agg $(PYTHON) -B $(srcdir)/validation/validate.py --program thalweg$(EXEEXT) \
		--data "$${THALWEG_DATA:?must name the directory of the data}" --directory validated $(CASES)

clean-local:
	rm -rf validated
