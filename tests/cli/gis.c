/* What goes to a GIS or a spreadsheet, and what `check` says of its inputs. */
#include "cli/program.h"

#include "base/text.h"

/* A pond of 2 m with an island, 8 cells of 10 m in all, beside a dry column and a missing cell. */
static void run_pond(const char *settings)
{
    write_text("dem.asc", "ncols 4\nnrows 3\nxllcorner 500000\nyllcorner 5000000\ncellsize "
                          "10\nNODATA_value -1\n0 0 0 -1\n0 5 0 5\n0 0 1.5 5\n");
    ASSERT_SHELL("thalweg run dem.asc --level 2 --end 2 --every 1 -o out.nc %s", settings);
}

static const char *const systems[] = {"EPSG:32632", "EPSG:27700", "EPSG:2229", "EPSG:3035",
                                      "EPSG:3413",  "EPSG:5070",  "EPSG:2056"};

START_TEST(a_geotiff_has_the_values_place_and_crs)
{
    char settings[96] = "";
    tw_append(settings, sizeof settings, "--crs %s --assume dem.asc:unit=m", systems[_i]);
    run_pond(settings);
    ASSERT_SHELL("thalweg export out.nc -o a.tif && thalweg export out.nc:level --time 1 -o b.tif");
    const shell_result found =
        shell("gdalsrsinfo -o epsg a.tif; gdalsrsinfo -o epsg NETCDF:out.nc:bed; gdalinfo a.tif; "
              "gdallocationinfo -valonly -geoloc a.tif 500025 5000005; gdallocationinfo -valonly "
              "-geoloc b.tif 500015 5000015");
    ASSERT_CONTAINS(found.text, systems[_i]);
    ASSERT_CONTAINS(strstr(found.text, systems[_i]) + 1, systems[_i]);
    ASSERT_CONTAINS(found.text, "Origin = (500000.000000000000000,5000030.000000000000000)");
    ASSERT_CONTAINS(found.text, "NoData Value=-9999");
    ASSERT_CONTAINS(found.text, "\n0.5\n-9999\n");
}
END_TEST

/* Panoply reads only CF's attributes. Without the well-known text, so does GDAL. */
START_TEST(cf_attributes_alone_place_a_result)
{
    char settings[96] = "";
    tw_append(settings, sizeof settings, "--crs %s --assume dem.asc:unit=m", systems[_i]);
    run_pond(settings);
    ASSERT_SHELL("ncdump out.nc | grep -v crs_wkt | ncgen -k nc4 -o bare.nc && thalweg export "
                 "bare.nc -o a.tif");
    const char *const rasters[] = {"NETCDF:out.nc:bed", "NETCDF:bare.nc:bed", "a.tif"};
    double first[2] = {0, 0};
    for (size_t k = 0; k < TW_COUNT(rasters); k++) {
        const shell_result corner =
            shell("echo 0 0 | gdaltransform -t_srs '+proj=longlat +ellps=WGS84' %s 2>/dev/null",
                  rasters[k]);
        const char *text = corner.text;
        for (int axis = 0; axis < 2; axis++) {
            double degrees = 0;
            ck_assert_msg((text = tw_number_scan(text, &degrees)) != NULL, "%s: %s", rasters[k],
                          corner.text);
            first[axis] = k == 0 ? degrees : first[axis];
            ck_assert_double_eq_tol(degrees, first[axis], 1e-7);
        }
    }
}
END_TEST

static const char *const outlines[] = {"a.geojson", "a.gpkg", "a.shp"};

START_TEST(an_outline_covers_the_flooded_cells)
{
    run_pond("--crs EPSG:32632");
    const struct {
        const char *flags, *area;
    } runs[] = {{"", "= 800\n"}, {"--threshold 60cm --overwrite", "= 700\n"}};
    for (size_t k = 0; k < TW_COUNT(runs); k++) {
        ASSERT_SHELL("thalweg export out.nc -o %s %s", outlines[_i], runs[k].flags);
        const shell_result found =
            shell("rm -f b.*; ogr2ogr -t_srs EPSG:32632 b.shp %s && ogrinfo -q b.shp -sql 'select "
                  "cast(OGR_GEOM_AREA + 0.5 as integer) from b'",
                  outlines[_i]);
        ASSERT_CONTAINS(found.text, runs[k].area);
    }
}
END_TEST

static const struct {
    const char *arguments;
    int code;
    const char *message;
} bad_exports[] = {
    {"out.nc", 2, "give a result and an output"},
    {"out.nc -o a.png", 2, "names no format"},
    {"out.nc:flow -o a.tif", 2, "no variable 'flow'"},
    {"out.nc -o a.tif --time 1", 2, "it has no times"},
    {"out.nc --field depth -o a.tif --time 7", 2, "the nearest is at 2 s"},
    {"out.nc -o a.tif --threshold 1", 2, "for an outline"},
    {"out.nc -o old.shp", 2, "old.dbf: the file exists"},
    {"out.nc -o link.tif --overwrite", 2, "would replace the input"},
};

START_TEST(bad_exports_are_refused)
{
    run_pond("");
    const shell_result got = shell("echo x >old.dbf; ln -s out.nc link.tif; thalweg export %s",
                                   bad_exports[_i].arguments);
    ck_assert_int_eq(got.code, bad_exports[_i].code);
    ASSERT_CONTAINS(got.text, bad_exports[_i].message);
}
END_TEST

START_TEST(station_names_stay_text_in_a_spreadsheet)
{
    write_text("g.csv", "=1+1,5,0\n\"@a;-b\",6,0\n");
    ASSERT_SHELL(
        "thalweg example bump . && thalweg run bump.ini --gauges g.csv --end 0.1 -o out.nc");
    const shell_result header =
        shell("head -1 out_gauges.csv; ncdump -v station_name out_gauges.nc");
    ASSERT_CONTAINS(header.text, "time_s,'=1+1_depth_m,");
    ASSERT_CONTAINS(header.text, ",\"'@a;'-b_depth_m\",");
    ASSERT_CONTAINS(header.text, "\"=1+1\", \"@a;-b\"");
}
END_TEST

START_TEST(check_says_what_it_understood)
{
    write_netcdf("dem.nc", "dimensions: x = 2, y = 2; variables: double x(x), y(y), z(y, x); "
                           "z:units = \"cm\"; data: x = 5, 15; y = 5, 15; z = 100, 200, 600, _;");
    write_text("q.csv",
               "date;flow [L/s]\n2024-09-27 00:00;0\n2024-09-27 01:00;\n2024-09-27 "
               "02:00;500\n2024-09-27 03:00;500\n2024-09-27 04:00;500\n2024-09-27 06:00;500\n");
    write_netcdf("rain.nc", "dimensions: x = 2, y = 2; variables: double x(x), y(y), rain(y, x); "
                            "data: x = 5, 15; y = 5, 15; rain = 10, 20, _, 5;");
    const shell_result said =
        shell("LC_ALL=de_DE.UTF-8 thalweg check dem.nc --west discharge:q.csv --rain rain.nc --end "
              "2h --assume other.nc:unit=ft 2>/dev/null");
    const char *const parts[] = {
        "dem.nc:z, from 1 to 6 m, mean 3; 1 cell missing; converted from cm",
        "CRS: none given",
        "q.csv:3: the value is missing",
        "3600 s apart, but for 1 gap, the first before line 7",
        "in L/s; times in column 1; 5 rows, 2024-09-27 00:00:00 to 2024-09-27 06:00:00",
        "in all 9000 m3",
        "in all 20 mm, or 6 m3",
        "rain is missing over up to 33.3%",
        "no input needed it",
        " MB"};
    for (size_t k = 0; k < TW_COUNT(parts); k++)
        ASSERT_CONTAINS(said.text, parts[k]);
}
END_TEST

START_TEST(a_depth_of_9999_m_stays_if_another_mark_is_declared)
{
    write_netcdf("dem.nc", "dimensions: x = 2; variables: double x(x), z(x); z:_FillValue = 1e30; "
                           "data: x = 5, 15; z = -9999, -9998;");
    const shell_result said = shell("thalweg check dem.nc");
    ck_assert_int_eq(said.code, 0);
    ASSERT_CONTAINS(said.text, "from -9999 to -9998 m");
    ASSERT_CONTAINS(said.text, "warning: dem.nc:z: -9999 at x = 5 is taken as real");
}
END_TEST

START_TEST(degrees_are_not_compared_as_metres)
{
    write_netcdf("a.nc", "dimensions: lon = 2, lat = 2; variables: double lon(lon), lat(lat), "
                         "z(lat, lon); data: lon = 1, 2; lat = 1, 2; z = 1, 2, 3, 4;");
    const shell_result said = shell("thalweg compare a.nc a.nc");
    ck_assert_int_eq(said.code, 2);
    ASSERT_CONTAINS(said.text, "a.nc:z: it is in degrees");
}
END_TEST

START_TEST(the_pipeline_goes_from_geotiff_to_geotiff)
{
    write_text("dem.asc",
               "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 5000000\ncellsize 10\n7 7\n7 7\n");
    const shell_result ran = shell("gdal_translate -q -a_srs EPSG:32632 dem.asc dem.tif && sh "
                                   "\"$THALWEG_SOURCE/examples/pipeline.sh\" dem.tif "
                                   "a.tif --boundary wall --rain 125 2>log && gdallocationinfo "
                                   "-valonly -geoloc a.tif 500005 5000015");
    ck_assert_str_eq(ran.text, "0.125\n");
}
END_TEST

void add_gis_tests(Suite *suite)
{
    TCase *group = add_group(suite, "gis");
    if (!has_program("ncgen", "what goes to a GIS"))
        return;
    tcase_add_test(group, station_names_stay_text_in_a_spreadsheet);
    tcase_add_test(group, check_says_what_it_understood);
    tcase_add_test(group, degrees_are_not_compared_as_metres);
    tcase_add_test(group, a_depth_of_9999_m_stays_if_another_mark_is_declared);
    if (!has_gdal("export"))
        return;
    ADD_FOR_EACH(group, a_geotiff_has_the_values_place_and_crs, systems);
    tcase_add_loop_test(group, cf_attributes_alone_place_a_result, 0,
                        TW_COUNT(systems) - 1); /* CF lacks the last */
    tcase_add_test(group, the_pipeline_goes_from_geotiff_to_geotiff);
    ADD_FOR_EACH(group, an_outline_covers_the_flooded_cells, outlines);
    ADD_FOR_EACH(group, bad_exports_are_refused, bad_exports);
}
