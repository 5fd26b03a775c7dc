EXTRA_DIST += validation/banks.py validation/canyon.py validation/channels.py \
	validation/floods.py validation/pixels.py validation/rivers.py validation/storms.py \
	validation/study.py validation/subgrid_choice.py validation/subgrid_floods.py \
	validation/hec_ras.py validation/structures.py validation/subgrid_rivers.py \
	validation/coasts.py validation/validate.py

# The long sets of the property tests: trials of each kind of boundary, and rounds for the schemes.
EDGE_SEEDS = 28
ROUGH_SEEDS = 16
SUBGRID_SEEDS = 3

.PHONY: validate validate-edges validate-rough
validate-edges: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) tests/unit$(EXEEXT)
	$(AM_V_at)THALWEG_SEEDS=$(EDGE_SEEDS) CK_RUN_CASE=rough_edge tests/unit$(EXEEXT)

validate-rough: $(BUILT_SOURCES)
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) tests/unit$(EXEEXT)
	$(AM_V_at)THALWEG_SEEDS=$(ROUGH_SEEDS) CK_RUN_CASE=rough tests/unit$(EXEEXT)
	$(AM_V_at)THALWEG_SEEDS=$(SUBGRID_SEEDS) CK_RUN_CASE=subgrid_rough tests/unit$(EXEEXT)

# CASES names some of them, and may hold --once. Without it, the long sets run too.
validate: $(BUILT_SOURCES)
	$(AM_V_at)test -n '$(CASES)' || $(MAKE) $(AM_MAKEFLAGS) validate-edges
	$(AM_V_at)test -n '$(CASES)' || $(MAKE) $(AM_MAKEFLAGS) validate-rough
	$(AM_V_at)$(MAKE) $(AM_MAKEFLAGS) thalweg$(EXEEXT)
	$(AM_V_at)MPLBACKEND=agg $(PYTHON) -B $(srcdir)/validation/validate.py --program thalweg$(EXEEXT) \
		--data "$${THALWEG_DATA:?must name the directory of the data}" --directory validated $(CASES)

clean-local:
	rm -rf validated
