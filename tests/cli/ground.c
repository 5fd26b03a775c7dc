/* Terrain and depths as GIS programs save them: their heights, their gaps and their place. */
#include "cli/program.h"

#include "base/text.h"

static const expectation heights[] = {
    {"tif b.tif '1 2 3 4 5 6' -a_srs EPSG:32618+5866 -co GEOTIFF_VERSION=1.0; thalweg check b.tif",
     "from -6 to -1 m", NULL},
    {"tif b.tif '1 2 3 4 5 6' -a_srs EPSG:32618+5866 ; thalweg run b.tif --level 0 --end 1 -o o.nc "
     "2>log; thalweg check o.nc; ncdump -h o.nc",
     "bed, from -6 to -1 m", "down"},
    {"tif b.tif '1 2 3 4 5 6' -a_srs EPSG:32618+5866 ; thalweg run b.tif --level 0 --end 1 -o o.nc "
     "2>log; thalweg export o.nc:bed -o o.tif 2>log; thalweg check o.tif",
     "from -6 to -1 m", NULL},
    {"tif f.tif '1 2 3 4 5 6' -a_srs EPSG:26913+6360; thalweg run f.tif --end 1 -o o.nc 2>log; "
     "thalweg export o.nc:bed -o o.tif 2>log; thalweg check o.tif; gdalsrsinfo o.tif",
     "from 0.3048006 to 1.828804 m", "ftUS"},
    /* A result that has kept the depth axis of its terrain. */
    {"on_grid o.nc 'int crs; crs:crs_wkt = "
     "\"COMPD_CS[\\\"a\\\",LOCAL_CS[\\\"b\\\"],VERT_CS[\\\"c\\\",UNIT[\\\"m\\\",1],AXIS["
     "\\\"Depth\\\",DOWN]]]\"; double bed(y, x); bed:standard_name = \"ground_level_altitude\";' "
     "'bed = -1, -2, -3, -4, -5, -6;'; thalweg check o.nc",
     "from -6 to -1 m", NULL},
    {"printf '\\375\\376\\377\\1\\4\\200' >s.bil; printf 'NROWS 2\\nNCOLS 3\\nNBITS 8\\nPIXELTYPE "
     "SIGNEDINT\\nNODATA -128\\nULXMAP 500\\nULYMAP 500\\nXDIM 10\\nYDIM 10\\n' >s.hdr; "
     "gdal_translate -q s.bil s.tif; thalweg check s.tif",
     "from -3 to 4 m, mean -0.2; 1 cell missing", NULL},
    {"tif dem_ft.tif '1 2 3 4 5 6'; thalweg check dem_ft.tif",
     "suggests ft; --assume dem_ft.tif:unit=ft", NULL},
    {"tif dem_ft.tif '1 2 3 4 5 6'; thalweg check dem_ft.tif --assume dem_ft.tif:unit=m",
     "from 1 to 6 m", "suggests"},
    {"printf '\\375\\376\\377\\1\\4\\200' >s.bil; printf 'NROWS 2\\nNCOLS 3\\nNBITS 8\\nPIXELTYPE "
     "SIGNEDINT\\nNODATA -128\\nULXMAP 500\\nULYMAP 500\\nXDIM 10\\nYDIM 10\\n' >s.hdr; "
     "gdalbuildvrt -q s.vrt s.bil; thalweg check s.vrt",
     "from -3 to 4 m, mean -0.2; 1 cell missing", NULL},
};

START_TEST(heights_keep_their_sign_and_unit)
{
    assert_expectation(&heights[_i]);
}
END_TEST

static const expectation gaps[] = {
    {"tif a.tif '0 10 10 10 10 -999' -b 1 -mask 1 -a_nodata -999; thalweg check a.tif",
     "from 10 to 10 m, mean 10; 2 cells missing", NULL},
    {"tif a.tif '0 10 10 10 10 999' -ot UInt16 -b 1 -b 1 -co ALPHA=YES -a_nodata 999; thalweg "
     "check a.tif",
     "from 10 to 10 m, mean 10; 2 cells missing", NULL},
    {"tif a.tif '7 7 7 7 7 7'; tif b.tif '9 9 9 9 9 9' -a_ullr 500300 5000400 500600 5000200; "
     "gdalbuildvrt -q m.vrt a.tif b.tif; thalweg check m.vrt",
     "from 7 to 9 m, mean 8; 12 cells missing", NULL},
    {"tif a.tif '7 7 7 7 7 7'; tif b.tif '9 9 9 9 9 9' -a_ullr 500300 5000400 500600 5000200; "
     "gdalbuildvrt -q m.vrt a.tif b.tif; thalweg check m.vrt --extent "
     "500200,5000100,500600,5000400",
     "from 7 to 9 m, mean 8.714286; 5 cells missing", NULL},
    {"tif a.tif '7 7 7 7 7 7'; tif b.tif '9 9 9 9 9 9' -a_ullr 500300 5000400 500600 5000200; "
     "gdalbuildvrt -q m.vrt a.tif b.tif; gdalbuildvrt -q n.vrt m.vrt; thalweg check n.vrt",
     "n.vrt: 0 is taken as real", NULL},
    {"printf 'north: 20\\nsouth: 0\\neast: 30\\nwest: 0\\nrows: 2\\ncols: 3\\n55.5 * 55.2\\n55 "
     "55.1 *\\n' >g.asc; thalweg check g.asc",
     "from 55 to 55.5 m, mean 55.2; 2 cells missing", NULL},
    {"printf 'north: 20\\nsouth: 0\\neast: 30\\nwest: 0\\nrows: 2\\ncols: 3\\nnull: "
     "-1\\nmultiplier: 0.5\\n2 -1 4\\n6 8 10\\n' >g.asc; thalweg check g.asc",
     "from 1 to 5 m, mean 3; 1 cell missing", NULL},
    {"printf 'north: 20\\nsouth: 0\\neast: 30\\nwest: 0\\nrows: 2\\ncols: 3\\n1 2 3\\n4 x 6\\n' "
     ">g.asc; thalweg check g.asc",
     "g.asc:8: 'x' is not a number", NULL},
    {"printf 'north: 20\\nsouth: 0\\neast: 30\\nwest: 0\\nrows: 2\\ncols: 3\\n1 2 3\\n4\\n' "
     ">g.asc; thalweg check g.asc",
     "it has 4 values, and its header counts 6", NULL},
    {"grid a.asc 'nan nan 3 4 5 nan'; thalweg check a.asc",
     "from 3 to 5 m, mean 4; 3 cells missing", NULL},
    {"grid a.asc '1 2 3 4 5 -999'; thalweg check a.asc",
     "-999 is taken as real, though all its other values lie from 1 to 5; if it marks missing "
     "data, --assume a.asc:missing=-999",
     NULL},
    {"grid a.asc '9999 2 3 4 5 6' 'NODATA_value -1\\n'; thalweg check a.asc --cell-size 50",
     "9999 is taken as real", NULL},
    {"grid a.asc '1 2 3 4 5 -999'; thalweg check a.asc --assume a.asc:missing=-999",
     "1 cell missing", "taken as real"},
    {"grid a.asc '940 960 970 980 990 999'; thalweg check a.asc", "from 940 to 999 m",
     "taken as real"},
    {"on_grid a.nc 'int64 z(y, x);' 'z = 1, 2, 3, 4, 5, _;'; thalweg check a.nc",
     "from 1 to 5 m, mean 3; 1 cell missing", NULL},
    {"on_grid a.nc 'uint64 z(y, x);' 'z = 1, 2, 3, 4, 5, _;'; thalweg check a.nc",
     "from 1 to 5 m, mean 3; 1 cell missing", NULL},
    {"tif a.tif '-1 1 1 1 1 1'; tif b.tif '1 1 1 1 1 1' -a_ullr 500300 5000400 500600 5000200; "
     "gdalbuildvrt -q m.vrt a.tif b.tif; gdalbuildvrt -q n.vrt m.vrt; thalweg check n.vrt",
     "a mosaic among its parts has gaps", NULL},
};

START_TEST(missing_ground_is_no_ground)
{
    assert_expectation(&gaps[_i]);
}
END_TEST

static const expectation containers[] = {
    {"grid a '1 2 3 4 5 6'; printf '\\357\\273\\277' | cat - a >b.asc; gdalsrsinfo -o wkt_esri "
     "--single-line EPSG:32632 >b.prj; thalweg check b.asc",
     "UTM zone 32N\nterrain: b.asc, from 1 to 6 m", NULL},
    {"grid a '1 2 3 4 5 6'; iconv -t UTF-16 a >b.asc; thalweg check b.asc", "from 1 to 6 m", NULL},
    {"tif a.tif '1 2 3 4 5 6'; gzip a.tif; thalweg check a.tif.gz; echo a.*",
     "UTM zone 32N\nterrain: a.tif.gz, from 1 to 6 m", "properties"},
    {"grid a.asc '1 2 3 4 5 6.123456'; gzip a.asc; gdalsrsinfo -o wkt_esri --single-line "
     "EPSG:32632 >a.prj; thalweg check a.asc.gz",
     "UTM zone 32N\nterrain: a.asc.gz, from 1 to 6.123456 m", NULL},
    {"grid a.asc '1 2 3 4 five 6'; gzip a.asc; thalweg check a.asc.gz",
     "a.asc.gz:6: 'five' is not a number", NULL},
    {"gzip dem.nc; thalweg check dem.nc.gz:z", "dem.nc.gz:z, from 1 to 6 m", NULL},
    {"tif a.tif '1 2 3 4 5 6'; gzip a.tif; head -c 200 a.tif.gz >b.tif.gz; thalweg check b.tif.gz",
     "damaged or cut short", NULL},
    {"mkdir d; tif d/a.asc '1 2 3 4 5 6'; echo a >d/readme.txt; python3 -m zipfile -c a.zip d; "
     "thalweg check a.zip",
     "UTM zone 32N\nterrain: a.zip, from 1 to 6 m", NULL},
    {"tif a.bil '1 2 3 4 5 6' -ot Float32 -of EHdr; python3 -m zipfile -c z.zip a.*; thalweg check "
     "z.zip",
     "terrain: z.zip, from 1 to 6 m", NULL},
    {"python3 -m zipfile -c a.zip dem.nc dem.tif; thalweg check a.zip",
     "it holds 2 rasters (dem.nc, dem.tif); choose one with a.zip:NAME", NULL},
    {"python3 -m zipfile -c a.zip dem.nc dem.tif; thalweg check 'a.zip:dem.nc!z'", "from 1 to 6 m",
     NULL},
    {"gdalbuildvrt -q a.vrt dem.tif; gzip a.vrt; thalweg check a.vrt.gz",
     "a mosaic is not read from an archive", NULL},
};

START_TEST(packed_and_marked_files_are_read)
{
    assert_expectation(&containers[_i]);
}
END_TEST

static const expectation places[] = {
    {"nc km.nc 'dimensions: x = 3, y = 2; variables: double x(x), y(y); x:units = \"km\"; y:units "
     "= \"km\"; double z(y, x); data: x = 600.05, 600.15, 600.25; y = 4000.05, 4000.15; z = 0, 0, "
     "0, 0, 0, 0;'; thalweg run km.nc --crs EPSG:32618 --end 1 -o o.nc; gdalinfo NETCDF:o.nc:depth",
     "Upper Left  (  600000.000, 4000200.000)", NULL},
    {"nc km.nc 'dimensions: x = 3, y = 2; variables: double x(x), y(y); x:units = \"km\"; y:units "
     "= \"km\"; double z(y, x); data: x = 600.05, 600.15, 600.25; y = 4000.05, 4000.15; z = 0, 0, "
     "0, 0, 0, 0;'; echo a,600.15,4000.05 >g.csv; thalweg run km.nc --crs EPSG:32618 --gauges "
     "g.csv --end 1 -o o.nc; ncdump o_gauges.nc",
     "x = 600150 ;", NULL},
    {"nc km.nc 'dimensions: x = 3, y = 2; variables: double x(x), y(y); x:units = \"km\"; y:units "
     "= \"km\"; double z(y, x); data: x = 600.05, 600.15, 600.25; y = 4000.05, 4000.15; z = 0, 0, "
     "0, 0, 0, 0;'; thalweg run km.nc --crs EPSG:32618 --end 1 --checkpoint c.nc; thalweg run "
     "km.nc --crs EPSG:32618 --end 2 --resume c.nc -o b.nc",
     "resume: c.nc, at t = 1 s", NULL},
    {"nc a.nc 'dimensions: x = 2, y = 1; variables: double x(x), y(y), z(y, x); z:crs = "
     "\"EPSG:2229\"; data: x = 6e6, 6000010; y = 2e6; z = 1, 1;'; thalweg run a.nc --end 1 -o o.nc "
     "2>log; grep -c 'were taken as metres' log; ncdump -v x o.nc | grep 'x = 6'",
     "1\n x = 6000000, 6000010", NULL},
    {"on_grid a.nc 'int wgs, osgb; wgs:grid_mapping_name = \"latitude_longitude\"; "
     "osgb:grid_mapping_name = \"transverse_mercator\"; double lat(y, x), lon(y, x), z(y, x); "
     "z:grid_mapping = \"wgs: lat lon osgb: x y\";' 'z = 1, 2, 3, 4, 5, 6;'; thalweg check a.nc:z",
     "CRS: transverse_mercator", NULL},
    /* A pond that is turned by 37 degrees, and one whose raster covers only parts of cells. */
    {"tif a.tif '1 2 3 4 5 6'; echo '<VRTDataset rasterXSize=\"3\" "
     "rasterYSize=\"2\"><GeoTransform>500090, 8, 6, 5000100, 6, -8</GeoTransform><VRTRasterBand "
     "dataType=\"Float64\" "
     "band=\"1\"><SimpleSource><SourceFilename>a.tif</SourceFilename></SimpleSource></"
     "VRTRasterBand></VRTDataset>' >a.vrt; thalweg check dem.tif --depth a.vrt",
     "water: 2100 m3", NULL},
    {"tif a.tif '1 2 3 4 5 6' -a_ullr 500085 5000110 500115 5000090; thalweg check dem.tif --depth "
     "a.tif",
     "water: 2100 m3", NULL},
};

START_TEST(fields_and_results_are_in_their_place)
{
    assert_expectation(&places[_i]);
}
END_TEST

/* CF has the projections of the first two, and the others get a fit. Each grid is 6 km wide. */
static const struct {
    int code;
    double x, y;
    const char *mapping;
} systems[] = {{3857, 1e6, 6e6, "mercator"},
               {2056, 2.78e6, 1.15e6, "oblique_mercator"},
               {28992, 1e5, 4.3e5, "transverse_mercator"},
               {5514, -7.45e5, -1.045e6, "transverse_mercator"},
               {27572, 6e5, 2.4e6, "transverse_mercator"},
               {3375, 4e5, 3.5e5, "transverse_mercator"},
               {2053, -5e4, 2.9e6, "polar_stereographic"}};

/* The terrain has only well-known text, as rioxarray leaves it. */
START_TEST(every_result_has_a_grid_mapping_that_places_it)
{
    const double x = systems[_i].x, y = systems[_i].y;
    ASSERT_SHELL("wkt=$(gdalsrsinfo -o wkt1 --single-line EPSG:%d | sed 's/\"/\\\\\"/g' | grep .); "
                 "printf '%%s' \"netcdf a { dimensions: x = 2, y = 2; variables: double x(x), "
                 "y(y), z(y, x); int crs; crs:crs_wkt = \\\"$wkt\\\"; data: x = %.0f, %.0f; y = "
                 "%.0f, %.0f; z = 0, 0, 0, 0; }\" | ncgen -k nc4 -o a.nc",
                 systems[_i].code, x, x + 3000, y, y + 3000);
    ASSERT_SHELL("thalweg run a.nc --end 1 -o o.nc && gdalsrsinfo -o epsg NETCDF:o.nc:bed | grep "
                 "%d && ncdump o.nc | grep -v 'crs_wkt =' | ncgen -k nc4 -o bare.nc && thalweg "
                 "export bare.nc -o bare.tif",
                 systems[_i].code);
    const attribute mapping = read_attribute("o.nc", "crs", "grid_mapping_name");
    ck_assert_str_eq(mapping.text, systems[_i].mapping);
    const shell_result corners =
        shell("for f in NETCDF:o.nc:bed bare.tif; do echo 0 0 | gdaltransform -output_xy -t_srs "
              "'+proj=longlat +ellps=WGS84' $f 2>/dev/null; done | xargs");
    const char *text = corners.text;
    double degrees[4];
    for (int k = 0; k < 4; k++)
        ck_assert_msg((text = tw_number_scan(text, &degrees[k])) != NULL, "%s", corners.text);
    ck_assert_double_lt(111e3 * hypot(degrees[0] - degrees[2], degrees[1] - degrees[3]),
                        _i < 2 ? 0.01 : 1);
}
END_TEST

void add_ground_tests(Suite *suite)
{
    if (!has_gdal("terrain"))
        return;
    TCase *group = add_group(suite, "ground");
    ADD_FOR_EACH(group, heights_keep_their_sign_and_unit, heights);
    ADD_FOR_EACH(group, missing_ground_is_no_ground, gaps);
    ADD_FOR_EACH(group, packed_and_marked_files_are_read, containers);
    ADD_FOR_EACH(group, fields_and_results_are_in_their_place, places);
    ADD_FOR_EACH(group, every_result_has_a_grid_mapping_that_places_it, systems);
}
