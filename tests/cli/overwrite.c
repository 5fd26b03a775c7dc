/* What an output may replace, and what it must leave or remove. */
#include "cli/program.h"

static const expectation replacements[] = {
    /* NetCDF reads a backslash as a slash, drops leading blanks, and takes c: for a drive. */
    {"mkdir d; cp dem.nc d/; thalweg run d/dem.nc --end 1 -o 'd\\dem.nc' --overwrite; cmp dem.nc "
     "d/dem.nc",
     "would replace the input d/dem.nc", "differ"},
    {"mkdir d; cp dem.nc d/; thalweg run d/dem.nc --end 1 --checkpoint 'd\\dem.nc' --overwrite",
     "would replace the input d/dem.nc", NULL},
    {"mkdir d; echo old >d/a.nc; thalweg run dem.nc --depth 1 --end 1 -o 'd\\a.nc'",
     "d/a.nc: the file exists", NULL},
    {"mkdir d; thalweg run dem.nc --depth 1 --end 1 -o 'd\\a.nc' && ls d", "\na.nc", NULL},
    {"cp dem.nc kept; thalweg run dem.nc --depth 1 --end 1 -o ' dem.nc' && cmp dem.nc kept && ls ' "
     "dem.nc'",
     "\n dem.nc\n", NULL},
    {"mkdir c:; thalweg run dem.nc --depth 1 --end 1 -o c:/a.nc && ls c:", "\na.nc", NULL},
    {"mkdir d; cp dem.nc d/; cp dem.nc 'd\\dem.nc'; thalweg check 'd\\dem.nc'",
     "takes a backslash for a slash", NULL},
    {"cp dem.nc a.nc.aux; thalweg run a.nc.aux --end 1 -o a.nc", "would replace the input a.nc.aux",
     NULL},
    {"thalweg run dem.nc --depth 1 --end 1 --checkpoint /proc/c.nc; ls",
     "/proc/c.nc: ", "dem_out.nc\n"},
    {"thalweg run dem.nc --depth 1 --end 1 --checkpoint $(printf %0250d.nc 0); ls",
     "its draft cannot be made", "dem_out.nc\n"},
    {"thalweg check dem.nc --checkpoint nowhere/c.nc; echo code $?", "code 2", NULL},
};

START_TEST(only_the_named_file_is_replaced)
{
    assert_expectation(&replacements[_i]);
}
END_TEST

static const expectation sidecars[] = {
    {"thalweg run dem.nc --depth 1 --end 1 -o a.nc; thalweg run dem.nc --level 50 --end 1 -o b.nc; "
     "thalweg export a.nc -o d.tif; gdaladdo -q -ro d.tif 2; gdalinfo -stats d.tif >log; thalweg "
     "export b.nc -o d.tif --overwrite; gdalinfo -stats d.tif",
     "Minimum=44.000, Maximum=49.000", "Overviews"},
    {"thalweg run dem.nc --depth 1 --end 1 -o a.nc; gdalinfo -stats NETCDF:a.nc:bed >log; gdaladdo "
     "-q -ro NETCDF:a.nc:bed 2; ls a.nc?* | wc -l; thalweg run dem.nc --depth 1 --end 1 -o a.nc "
     "--overwrite 2>log; ls -A",
     "\n2\na.nc\ndem.nc\nlog\n", NULL},
    {"thalweg run dem.nc --depth 1 --end 1 -o a.nc; touch o.shp o.prj o.qix o.sbn; thalweg export "
     "a.nc -o o.shp --overwrite; echo o.*",
     "\no.dbf o.shp o.shx\n", NULL},
    {"thalweg run dem.nc --depth 1 --end 1 -o a.nc; touch o.gpkg o.gpkg-wal o.gpkg-shm; thalweg "
     "export a.nc -o o.gpkg --overwrite; echo o.*",
     "\no.gpkg\n", NULL},
    /* A GeoTIFF cannot hold this CRS, so it goes into a sidecar. */
    {"thalweg run dem.nc --depth 1 --end 1 --crs EPSG:8857 -o a.nc; thalweg export a.nc -o d.tif; "
     "gdalsrsinfo -o proj4 d.tif; echo d.*",
     "+proj=eqearth", "part"},
    {"thalweg run dem.nc --end 1 -o a.nc; thalweg export a.nc -o d.tif; gdaladdo -q --config "
     "USE_RRD YES -ro d.tif 2; cp d.aux e.aux; thalweg export a.nc -o d.tif --overwrite; thalweg "
     "export a.nc -o e.tif; echo ?.aux",
     "\ne.aux\n", NULL},
};

START_TEST(an_overwrite_drops_what_described_the_old_file)
{
    assert_expectation(&sidecars[_i]);
}
END_TEST

static const char *const exports[] = {"a.tif", "a.geojson", "a.gpkg", "a.shp"};

/* The limit lets the first parts of a Shapefile through. */
START_TEST(a_full_disk_keeps_every_part_of_the_last_export)
{
    ASSERT_SHELL("thalweg example valley . && thalweg run valley.ini --end 60 -o out.nc && mkdir "
                 "new && thalweg export out.nc --field bed -o new/%s && cp -r new old",
                 exports[_i]);
    const shell_result got =
        shell("ulimit -f 1; thalweg export out.nc -o new/%s --overwrite", exports[_i]);
    ck_assert_msg(got.code == 1, "exit %d: %.1500s", got.code, got.text);
    ASSERT_CONTAINS(got.text, "cannot be written (File too large)");
    ASSERT_SHELL("diff -r old new");
}
END_TEST

static const char *const rivals[] = {
    "run valley.nc --end 1 -o out.nc --overwrite", "run valley.nc --end 1 -o link.nc --overwrite",
    "run valley.nc --end 1 -o b.nc --summary s.json --overwrite",
    "run valley.nc --end 1 -o b.nc --checkpoint c.nc --overwrite",
    "steady bump.ini --west discharge:4.42 --east depth:2 -o out.nc --overwrite"};

START_TEST(a_second_run_to_one_output_is_refused)
{
    const shell_result got =
        shell("thalweg example valley . && thalweg example bump . && ln -s out.nc link.nc && { "
              "thalweg run valley.nc --end 999d -o out.nc --summary s.json --checkpoint c.nc 2>log "
              "& until test -s out.nc || ! kill -0 $!; do sleep 0.05; done; thalweg %s; code=$?; "
              "kill $!; wait $!; exit $code; }",
              rivals[_i]);
    ck_assert_msg(got.code == 2, "exit %d: %.1500s", got.code, got.text);
    ASSERT_CONTAINS(got.text, "another run is writing it");
    const attribute status = read_attribute("out.nc", NULL, "run_status");
    ck_assert_str_eq(status.text, "interrupted");
    ASSERT_SHELL("thalweg %s && ! ls -A | grep lock", rivals[_i]);
}
END_TEST

void add_overwrite_tests(Suite *suite)
{
    if (!has_gdal("overwriting"))
        return;
    TCase *group = add_group(suite, "overwrite");
    ADD_FOR_EACH(group, only_the_named_file_is_replaced, replacements);
    ADD_FOR_EACH(group, an_overwrite_drops_what_described_the_old_file, sidecars);
    ADD_FOR_EACH(group, a_full_disk_keeps_every_part_of_the_last_export, exports);
    ADD_FOR_EACH(group, a_second_run_to_one_output_is_refused, rivals);
}
