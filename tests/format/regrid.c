/* Rasters that GDAL reads, and those on other grids or in other CRS. */
#include "support/cases.h"
#include "support/models.h"
#include "unit.h"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#define ASCII_HEADER "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 0\ncellsize 10\nNODATA_value -1\n"
#define ASCII_GRID ASCII_HEADER "4 -1 6\n1.1 2 3\n"

static void load_ok(loaded *got, const char *path, const char *const *settings)
{
    load_case(got, path, settings);
    ck_assert_msg(got->status == THALWEG_OK, "%s", got->error.message);
}

/* Each makes `dem` from dem.asc. */
static const struct {
    const char *command, *path;
} conversions[] = {
    {"true", "dem.asc"},
    {"sed 's/xllcorner 100/XLLCENTER 105/; s/yllcorner 0/YLLCENTER 5/; s/1[.]1/1,1/; s/$/\\r/' "
     "dem.asc >dem.txt",
     "dem.txt"},
    {"gdal_translate -oo DATATYPE=Float64 dem.asc dem.tif", "dem.tif"},
    {"gdal_translate -ot Int16 -scale 0 1 -50 -40 -a_scale 0.1 -a_offset 5 dem.asc dem.tif",
     "dem.tif"},
    {"gdal_translate -oo DATATYPE=Float64 -b 1 -b 1 -scale_1 0 1 0 2 -scale_2 0 1 0 1 dem.asc "
     "dem.tif",
     "dem.tif:2"},
    {"gdal_translate -oo DATATYPE=Float64 -of HFA dem.asc dem.img && gdalbuildvrt a.vrt dem.img && "
     "gdalbuildvrt dem.vrt a.vrt",
     "dem.vrt"},
    {"gdalwarp -oo DATATYPE=Float64 -dstalpha -dstnodata None dem.asc dem.tif", "dem.tif"},
    {"gdal_translate -oo DATATYPE=Float64 -scale 0 1 0 -1 -a_srs EPSG:32632+5715 dem.asc dem.tif",
     "dem.tif"},
    {"gdal_translate -oo DATATYPE=Float64 -scale 0 1200 0 3937 dem.asc a.tif && gdal_translate "
     "-a_srs EPSG:26918+6360 a.tif dem.vrt",
     "dem.vrt"},
    {"sed '7{h;d};8G' dem.asc >up.asc && gdal_translate -oo DATATYPE=Float64 -a_ullr 100 0 130 20 "
     "up.asc dem.tif",
     "dem.tif"},
};

START_TEST(every_format_gives_the_same_terrain)
{
    static const double bed[2][3] = {{1.1, 2, 3}, {4, TW_MISSING_BED, 6}};
    write_text("dem.asc", ASCII_GRID);
    ASSERT_SHELL("%s", conversions[_i].command);
    loaded got;
    load_ok(&got, conversions[_i].path, NULL);
    tw_grid expected = tw_grid_2d(3, 2, 10, 10);
    expected.axis[TW_X].first = 105;
    ck_assert(tw_grids_match(&got.setup.model.grid, &expected));
    FOR_EACH_CELL (expected, i, j)
        ck_assert_double_eq_tol(cell_of(&got, i, j).bed, bed[j][i], 1e-12);
    free_case(&got);
}
END_TEST

static const struct {
    const char *command, *lines, *message;
} bad_rasters[] = {
    {"sed -i '$d' a.asc", "depth = a.asc", "it has 3 values, and its header counts 6"},
    {"echo 7 >>a.asc", "depth = a.asc", "it has 7 values"},
    {"sed -i s/1.1/x/ a.asc", "depth = a.asc", "a.asc:8: 'x' is not a number"},
    {"sed -i 's/1.1/-9999/; /NODATA/d' a.asc", "level = a.asc", "looks like missing data"},
    {"gdal_translate a.asc a.tif && truncate -s -9 a.tif", "depth = a.tif", "cut short"},
    {"gdal_translate -b 1 -b 1 a.asc a.tif", "depth = a.tif", "it has 2 bands"},
    {"gdal_create -outsize 3 2 a.tif", "depth = a.tif", "no place or cell size"},
    {"gdal_translate -a_srs EPSG:2229 a.asc a.tif", "level = a.tif\ncell-size = 5",
     "its coordinates are in feet"},
    {"gdal_translate -a_srs EPSG:4326 a.asc a.tif", "depth = a.tif", "the terrain has no CRS"},
    {"gdal_translate -of AAIGrid -a_srs EPSG:32632 a.asc b.asc", "depth = b.asc\nsummary = b.prj",
     "would replace the input"},
    {"printf 'x,y,crest\\n50,0,20\\n50,20,20\\n' >w.csv",
     "crs = EPSG:2229\nassume = dem.nc:unit=ft\nweir = w.csv", "--assume w.csv:unit=ft"},
    {"true", "crs = EPSG:4326", "needs a projected CRS"},
    {"true", "crs = EPSG:1", "not a known CRS"},
    {"gdal_translate -a_srs '+proj=utm +zone=32 +ellps=intl +towgs84=3,0,0' a.asc a.tif",
     "crs = EPSG:32632\ndepth = 1\nu = a.tif", "would be turned"},
};

START_TEST(bad_rasters_are_refused)
{
    write_netcdf("dem.nc", SMALL_GRID
                 "double z(y, x); data: x = 35, 75, 115; y = 5, 15; z = 0, 0, 0, 0, 0, 0;");
    write_text("a.asc", ASCII_GRID);
    ASSERT_SHELL("%s", bad_rasters[_i].command);
    assert_lines_refused(bad_rasters[_i].lines, bad_rasters[_i].message);
}
END_TEST

/* Each names a server of the test's own, at $SERVER. */
static const char *const pointers[] = {
    "mosaic /vsicurl/$SERVER/a.tif >a.vrt",
    "mosaic /vsicurl_streaming/$SERVER/a.tif >b.vrt && mosaic b.vrt >a.vrt",
    "echo \"<GDAL_WMS><Service name='TMS'><ServerUrl>$SERVER</ServerUrl></Service></GDAL_WMS>\" "
    ">b.xml && mosaic b.xml >a.vrt",
};

START_TEST(no_file_leads_to_the_network)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    struct pollfd server = {socket(AF_INET, SOCK_STREAM, 0), POLLIN, 0};
    ck_assert(bind(server.fd, (struct sockaddr *)&address, size) == 0 &&
              listen(server.fd, 8) == 0 &&
              getsockname(server.fd, (struct sockaddr *)&address, &size) == 0);
    ck_assert_int_eq(setenv("GDAL_HTTP_TIMEOUT", "1", 1), 0);
    write_netcdf("dem.nc", SMALL_GRID "double z(y, x); " SMALL_CENTRES "z = 0, 0, 0, 0, 0, 0;");
    ASSERT_SHELL("SERVER=http://127.0.0.1:%d; mosaic() { echo \"<VRTDataset rasterXSize='3' "
                 "rasterYSize='2'><GeoTransform>100,10,0,40,0,-20</GeoTransform>"
                 "<VRTRasterBand dataType='Float32' "
                 "band='1'><SimpleSource><SourceFilename>$1</SourceFilename></SimpleSource></"
                 "VRTRasterBand></VRTDataset>\"; }; %s; "
                 "echo \"crs = $SERVER/crs\" >crs.txt; "
                 "echo '{\"type\": \"Point\", \"coordinates\": [500, 5], \"crs\": {\"type\": "
                 "\"link\", \"properties\": {\"href\": \"'$SERVER'/crs\"}}}' >g.geojson",
                 ntohs(address.sin_port), pointers[_i]);
    assert_lines_refused("depth = a.vrt", "must be local files");
    assert_lines_refused(shell("cat crs.txt").text, "cannot be fetched");
    assert_lines_refused("gauges = g.geojson", "g.geojson");
    ck_assert_int_eq(poll(&server, 1, 0), 0);
    ck_assert_int_eq(close(server.fd), 0);
}
END_TEST

static double plane(double x, double y)
{
    return 0.01 * (x - 500000) - 0.02 * (y - 5000000);
}

/* Interpolation is exact for a plane, wherever its stencil is whole. */
static void assert_plane(const loaded *got, double tolerance, int least_cells)
{
    const tw_grid *grid = &got->setup.model.grid;
    int count = 0;
    for (int j = 2; j < grid->axis[TW_Y].cells - 2; j++) {
        for (int i = 2; i < grid->axis[TW_X].cells - 2; i++) {
            double highest = -INFINITY;
            for (int k = 0; k < 25; k++)
                highest = fmax(highest, cell_of(got, i + k % 5 - 2, j + k / 5 - 2).bed);
            if (highest == TW_MISSING_BED)
                continue;
            ck_assert_double_eq_tol(
                cell_of(got, i, j).bed,
                plane(tw_centre(&grid->axis[TW_X], i), tw_centre(&grid->axis[TW_Y], j)), tolerance);
            count++;
        }
    }
    ck_assert_int_ge(count, least_cells);
}

/* Each gives a raster's CRS and its six affine terms. */
static const struct {
    const char *crs;
    double a[6];
    const char *settings[5];
    double cell_size;
} placements[] = {
    {"EPSG:32632", {500000, 24, -18, 5000000, 18, 24}, {NULL}, 30},
    {"EPSG:4326", {8.99, 4e-4, 0, 45.16, 0, -3e-4}, {NULL}, 32.4},
    {"EPSG:4326",
     {368.99, 4e-4, 0, 45.16, 0, -3e-4},
     {"extent", "8.991,45.151,9.001,45.159", "cell-size", "25"},
     25},
    {"EPSG:3035", {4242000, 30, 0, 2450000, 0, -30}, {"crs", "utm"}, 30},
    {"EPSG:32632", {500000, 30, 0, 5000000, 0, -30}, {"cell-size", "60"}, 60},
    {"EPSG:32632",
     {500000, 30, 0, 5000000, 0, -30},
     {"cell-size", "20", "extent", "500105,4999300,500700,4999900"},
     20},
};

START_TEST(a_plane_stays_that_plane)
{
    const double *a = placements[_i].a;
    ASSERT_SHELL("echo \"<VRTDataset rasterXSize='32' "
                 "rasterYSize='32'><SRS>%s</SRS><GeoTransform>%.17g,%.17g,%.17g,%.17g,%.17g,%.17g</"
                 "GeoTransform>"
                 "<VRTRasterBand dataType='Float32' "
                 "band='1'><SimpleSource><SourceFilename>z.asc</SourceFilename></SimpleSource></"
                 "VRTRasterBand></VRTDataset>\" >dem.vrt && "
                 "printf 'ncols 32\\nnrows 32\\nxllcorner 0\\nyllcorner 0\\ncellsize 1\\n' >z.asc "
                 "&& cp z.asc head.txt && seq 1024 >>z.asc && "
                 "awk 'BEGIN { for (k = 0; k < 1024; k++) print k %% 32 + 0.5, int(k / 32) + 0.5 "
                 "}' | gdaltransform -t_srs EPSG:32632 dem.vrt | "
                 "awk '{ printf \"%%.6f\\n\", 0.01 * ($1 - 500000) - 0.02 * ($2 - 5000000) }' | "
                 "cat head.txt - >new.asc && mv new.asc z.asc",
                 placements[_i].crs, a[0], a[1], a[2], a[3], a[4], a[5]);
    loaded got;
    load_ok(&got, "dem.vrt", placements[_i].settings);
    const tw_nc_word name = tw_crs_name(&got.setup.georef.crs);
    ck_assert_str_eq(name.text, "WGS 84 / UTM zone 32N");
    ck_assert_double_eq_tol(got.setup.model.grid.axis[TW_Y].spacing, placements[_i].cell_size,
                            1e-9);
    assert_plane(&got, 1e-3, 100);
    free_case(&got);
}
END_TEST

START_TEST(each_field_is_resampled_as_suits_it)
{
    write_netcdf("dem.nc", "dimensions: x = 2, y = 2; variables: double x(x), y(y), z(y, x); data: "
                           "x = 1, 3; y = 1, 3; z = 0, 0, 0, 0;");
    write_text("fine.asc", "ncols 4\nnrows 4\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value "
                           "0\n1 1 9 9\n9 1 9 9\n1 9 0 0\n9 9 0 1\n");
    write_text("coarse.asc", "ncols 2\nnrows 1\nxllcorner -3.5\nyllcorner 0\ncellsize 5\n1 9\n");
    write_text("n.csv", "1,0.01\n9,0.09\n");
    const double depths[2][2] = {{7, 0.25}, {3, 9}}, commonest[2][2] = {{0.09, 0.01}, {0.01, 0.09}};
    loaded got;
    LOAD_LINES(&got, "depth = fine.asc\nland-use = fine.asc\nland-use-table = n.csv");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    FOR_EACH_CELL (got.setup.model.grid, i, j) {
        ck_assert_double_eq_tol(cell_of(&got, i, j).depth, depths[j][i], 1e-12);
        ck_assert_double_eq(cell_of(&got, i, j).roughness, commonest[j][i]);
    }
    free_case(&got);
    LOAD_LINES(&got, "depth = coarse.asc\nland-use = coarse.asc\nland-use-table = n.csv");
    ck_assert_msg(got.status == THALWEG_OK, "%s", got.error.message);
    ASSERT_NEAR(got.setup.model.volume_start, 4 * (1.5 * 1 + 2.5 * 9), 1e-12);
    ck_assert_double_eq(cell_of(&got, 0, 0).roughness, 0.01);
    ck_assert_double_eq(cell_of(&got, 1, 0).roughness, 0.09);
    free_case(&got);
}
END_TEST

TERRAIN(flat, .bed = 0)

#define RAIN_VALUES "precip = 0, 0, 0, 0, 0, 10, 0, 0, 0, 0, 0, 0;"
#define RAIN_HEAD "dimensions: x = 4, y = 3; variables: double precip(y, x); "
#define IN_DEGREES "x:units = \"degrees_east\"; y:units = \"degrees_north\"; "

/* 10 mm/h falls between 0.02 and 0 degrees west, and 44.99 and 45.01 north. */
static const char *const rain_grids[] = {
    RAIN_HEAD "double x(x), y(y); " IN_DEGREES
              "data: x = -.03, -.01, .01, .03; y = 45.02, 45, 44.98; " RAIN_VALUES,
    RAIN_HEAD "double x(x), y(y); " IN_DEGREES
              "data: x = 359.97, 359.99, .01, .03; y = 44.98, 45, 45.02; " RAIN_VALUES,
    RAIN_HEAD "double lon(y, x), lat(y, x); data: lon = -.03, -.01, .01, .03, -.03, -.01, .01, "
              ".03, -.03, -.01, .01, .03; lat = 44.98, 44.98, 44.98, 44.98, 45, 45, 45, 45, 45.02, "
              "45.02, 45.02, 45.02; " RAIN_VALUES,
    RAIN_HEAD
    "double x(x), y(y), lon(y, x), lat(y, x); data: x = -3e3, -1e3, 1e3, 3e3; y = -2e3, 0, 2e3; "
    "lon = -.03, -.01, .01, .03, -.03, -.01, .01, .03, -.03, -.01, .01, .03; lat = 44.98, 44.98, "
    "44.98, 44.98, 45, 45, 45, 45, 45.02, 45.02, 45.02, 45.02; " RAIN_VALUES,
    RAIN_HEAD
    "double x(x), y(y); x:units = \"km\"; y:units = \"km\"; int crs; crs:grid_mapping_name = "
    "\"lambert_azimuthal_equal_area\"; crs:longitude_of_projection_origin = -0.01; "
    "crs:latitude_of_projection_origin = 45.; crs:false_easting = 100.; data: x = 98.4230633, 100, "
    "101.5769367, 103.1538734; y = -2.2226355, 0, 2.2226355; " RAIN_VALUES,
};

/* At latitude 45, a degree is 78846.835 m eastwards and 111131.777 m northwards. */
START_TEST(rain_in_another_crs_keeps_its_volume_and_place)
{
    tw_grid grid = tw_grid_2d(50, 50, 100, 100);
    grid.axis[TW_X].first = grid.axis[TW_Y].first = -2450;
    write_terrain("dem.nc", grid, flat);
    write_netcdf("rain.nc", rain_grids[_i]);
    loaded got;
    RUN_LINES(&got, "crs = +proj=omerc +lat_0=45 +lonc=0 +alpha=1e-4 +gamma=30 +ellps=WGS84\nrain "
                    "= rain.nc\ninfiltration = 100\nend = 1h");
    const double width = 0.02 * 78846.835, volume = 0.01 * width * 0.02 * 111131.777;
    ASSERT_NEAR(volumes_of(&got, "rain").in, volume, 1e-5);
    double moment[2] = {0, 0};
    FOR_EACH_CELL (grid, i, j) {
        const double share =
            1e4 * DOUBLES_OF(&got.setup.model, "infiltrated")[tw_cell(&grid, i, j)] / volume;
        moment[TW_X] += share * tw_centre(&grid.axis[TW_X], i);
        moment[TW_Y] += share * tw_centre(&grid.axis[TW_Y], j);
    }
    ck_assert_double_eq_tol(moment[TW_X], -width / 2 * cos(M_PI / 6), 1);
    ck_assert_double_eq_tol(moment[TW_Y], width / 2 * sin(M_PI / 6), 1);
    free_case(&got);
}
END_TEST

START_TEST(degrees_that_mirror_the_grid_are_not_trusted)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 100, 100), flat);
    write_netcdf("rain.nc", "dimensions: x = 2, y = 2; variables: double x(x), y(y), lon(y, x), "
                            "lat(y, x), rain(y, x); data: x = 0, 1000; y = 1000, 0; "
                            "lon = 0, .009, 0, .009; lat = 0, 0, .009, .009; rain = 1, 2, 3, 4;");
    loaded got;
    RUN_LINES(&got, "crs = +proj=laea\nrain = rain.nc\nend = 1h\n%s",
              _i ? "assume = rain.nc:crs=lonlat" : "");
    ASSERT_NEAR(cell_of(&got, 0, 0).depth, _i ? 0.001 : 0.003, 1e-12);
    free_case(&got);
}
END_TEST

void add_regrid_tests(Suite *suite)
{
    if (!has_gdal("other rasters and grids"))
        return;
    TCase *group = add_group(suite, "regrid");
    ADD_FOR_EACH(group, every_format_gives_the_same_terrain, conversions);
    ADD_FOR_EACH(group, bad_rasters_are_refused, bad_rasters);
    ADD_FOR_EACH(group, no_file_leads_to_the_network, pointers);
    ADD_FOR_EACH(group, a_plane_stays_that_plane, placements);
    tcase_add_test(group, each_field_is_resampled_as_suits_it);
    ADD_FOR_EACH(group, rain_in_another_crs_keeps_its_volume_and_place, rain_grids);
    tcase_add_loop_test(group, degrees_that_mirror_the_grid_are_not_trusted, 0, 2);
}
