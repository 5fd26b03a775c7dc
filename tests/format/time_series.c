/* Series in tables. */
#include "support/cases.h"
#include "unit.h"

TERRAIN(flat, .bed = 0)

/* Each brings 7200 m3 in two hours. */
static const struct {
    const char *table, *column; /* which more lines may follow */
} hydrographs[] = {
    {"0,0\n3600,2\n7200,0", ""},
    {"\xEF\xBB\xBF# gauge 7\r\n\"time (h)\";\"flow "
     "[L/s]\"\r\n\r\n0;0\r\n1;\"2000\"\r\n2;0\r\n;\r\n",
     ""},
    {"minutes\tq_in\r0\t1\r120\t1\r", ""},
    {"  0   1 \n  7200   1\n", ""},
    {"time_d,flow_cfs\n0,35.31466672148859\n1,35.31466672148859\n", ""},
    {"date,stage_m,discharge_m3s\n2024-09-27 06:00,9,0\n2024-09-27T09:00+02:00,9,2\n2024-09-27 "
     "08:00:00,9,0\n",
     ""},
    {"date,time,a,b\n2024-09-27,23:00,5,0\n2024-09-28,01:00,5,2\n", ":b"},
    {"t,up_m3s,down_m3s\n-7200,5,-1\n7200,5,1.6666666666666667\n", ":down"},
    {"0,5,1\n7200,5,1\n", ":3"},
    {"Zeit (h);Abfluss (m³/s)\n0;0,5\n1,0;1,5\n2;0,5\n", ""},
    {"0 0,5\n3600 1,5\n7200 0,5\n", ""},
    {"t,q (L/s)\n0,\"1,000.0\"\n\"7,200\",\"1,000\"\n", ""},
    {"t;q (L/s)\n0;1.000,0\n7 200;1'000\n", ""},
    {"t;q\n0;1,000\n7200;1,000\n", "\nassume = decimal=comma"},
    {"sep=|\nt|q\n0|1\n7200|1\n", ""},
    {"River Test, "
     "2024;;\nStation;4711;\n2024-09-30;;\n\ntime;flow;\n(min);(l/"
     "s);\n0;1000;\n120;1000;\nTotal;2000;\nSource: us;;\n",
     ""},
    {"# time (h)  flow (L/s)\n0\t\t1000\n2   1000\n", ""},
    {",Flow,Date Time,note\n0,1,2024-09-27 06:00,\"two\nlines\"\n1,1,2024-09-27 08:00,\n", ""},
    {"date time q\n2024-09-27 06:00 1\ndate time q\n2024-09-27 08:00 1\n", ""},
    {"30/09/2024 23:00,1\n01/10/2024 01:00,1\n", ""},
    {"9/30/2024,11:00 PM,1\n10/1/2024,1:00 AM,1\n", ""},
    {"01/02/2024 23:00,1\n02/02/2024 01:00,1\n", "\nassume = dates=dmy\nstart = 2024-02-01 23:00"},
    {"date (mm/dd/yyyy),q\n02/01/2024 23:00,1\n02/02/2024 01:00,1\n", "\nstart = 2024-02-01 23:00"},
    {"year,month,day,hour,q\n2024,9,7,6,1\n2024,9,7,8,1\n", "\nstart = 2024-09-07 06:00"},
    {"2024090706,1\n2024090708,1\n", "\nstart = 2024-09-07 06:00"},
    {"date,hhmm,q\n20240907,600,1\n20240907,800,1\n", "\nstart = 2024-09-07 06:00"},
    {"date (CET),q\n2024-09-07 07:00,1\n2024-09-07 09:00,1\n", "\nstart = 2024-09-07 06:00"},
    {"# Time zone: UTC-3\ndate,q\n2024-09-07 03:00,1\n2024-09-07 05:00,1\n",
     "\nstart = 2024-09-07 06:00"},
    {"date (local),q\n2024-09-07 11:30,1\n2024-09-07 13:30,1\n",
     "\nassume = zone=+05:30\nstart = 2024-09-07 06:00"},
    {"date,q\n45542.25,1\n45542.33333333333,1\n",
     "\nassume = q.csv:time=days since 1899-12-30\nstart = 2024-09-07 06:00"},
    {"date,value,unit\n2024-01-01,1000,l/s\n2024-01-02,1000,l/s\n", ""},
    {"datetime,site_no,00060_Mean,00060_Mean_cd\n2024-01-01,0164,35.31466672148859,A\n2024-01-02,"
     "0164,35.31466672148859,A\n",
     ""},
    {",hour,q\n0,0,0\n1,1,2\n2,2,0\n", ""},
    {"Ordinate,Zeit (h),Q (l/s) (observed)\n0,0,0\n1,1,2000\n2,2,0\n", ""},
    {"Time..h.,Q..l.s.\n0,1000\n2,1000\n", ""},
    {"timeHours,flowCFS\n0,35.31466672148859\n2,35.31466672148859\n", ""},
    {"STATIONS_ID;MESS_DATUM;Q(t)\n44;2024010100;1\n44;2024010102;1\n", ""},
    {"Ordinate,Date / Time,FLOW\nUnits,,L/S\nType,,INST-VAL\n1,\"01 Jan 2024, 00:00\",1000\n2,\"01 "
     "Jan 2024, 02:00\",1000\n",
     ""},
    {"# All times are in CET\nDate;Q\n27. 9. 2024 6:30;1\n27. 9. 2024 8:30;1\n",
     "\nstart = 2024-09-27 05:30"},
    {"Date,Time,AM/PM,Q,Offset\n2024-01-01,1:00,PM,1,+10:00\n2024-01-01,3:00,PM,1,+10:00\n",
     "\nstart = 2024-01-01 03:00"},
    {"Date,Hour,Minute,Q\n2024-01-01,6,5,1\n2024-01-01,8,5,1\n", "\nstart = 2024-01-01 06:05"},
    {"Date (CET),Q\n2024-01-01 2:00,1\n2024-01-01 4:00,1\n",
     "\nassume = zone=+02:00\nstart = 2024-01-01"},
    {"time,q\n06:00,1\n08:00,1\n",
     "\nassume = q.csv:time=hours since 2024-01-01\nstart = 2024-01-01 06:00"},
    {"0:00,0\n1:00,2\n2:00:00,0\n", ""},
    {"0,0\n900,NaN\n1800,\n2700,-9999\n3600,2\n5400,-1\n7200,0\n9000,--\n",
     "\nassume = q.csv:missing=-1"},
    {"# "
     "USGS\nagency_cd\tsite_no\tdatetime\ttz_cd\t7_00065\t7_00065_cd\t8_00060\t8_00060_"
     "cd\n5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s\n"
     "USGS\t0123\t2024-11-03 01:00\tCDT\t3.1\tP\t35.31466672148859\tP\nUSGS\t0123\t2024-11-03 "
     "01:00\tCST\t\t\tIce\tP\nUSGS\t0123\t2024-11-03 02:00\tCST\t3.2\tP\t35.31466672148859\tP\n",
     "\nstart = 2024-11-03 06:00"},
    {"# Unit of measure:  l/s\n# DATA\nYYYY-MM-DD;hh:mm; Value\n1950-01-01;--:--;  "
     "1000\n1950-01-02;--:--;  -999.000\n1950-01-03;--:--;  1000\n",
     ""},
};

START_TEST(hydrographs_are_read_as_they_were_meant)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 100, 100), flat);
    write_text("q.csv", hydrographs[_i].table);
    loaded got;
    RUN_LINES(&got, "source = 0,0:q.csv%s\nend = 2h", hydrographs[_i].column);
    ASSERT_NEAR(volumes_of(&got, "source").in, 7200, 1e-12);
    free_case(&got);
}
END_TEST

/* Each brings 30 mm in the first three hours, and 6 mm in the next three. */
static const char *const storms[] = {
    "0,10\n10800,2\n21600,99\n",
    "time_h,rain_mm_h\n0,10\n3,2\n6,0\n",
    "time_h,rain (m/s)\n0,2.777777777777778e-6\n3,5.555555555555556e-7\n6,0\n",
    "time_h,pr (kg m-2 s-1)\n0,2.777777777777778e-3\n3,5.555555555555556e-4\n6,0\n",
    "time_h,rain_mm\n3,30\n6,6\n",
    "date,rain (mm)\n2024-09-27 03:00,30\n2024-09-27 06:00,6\n",
    "date,rain (cm)\n2024-09-27,0\n2024-09-27 03:00,3\n2024-09-27 06:00,0.6\n",
    "start_h,end_h,rain_mm\n0,1,10\n1,3,20\n3,6,6\n",
    "mm,start,end\n30,2024-01-01 00:00,2024-01-01 02:59\n6,2024-01-01 03:00,2024-01-01 05:59\n",
    "time_h,rain (mm 3h-1)\n0,30\n3,6\n6,0\n",
    "time_h,rain (mm/15 min)\n0,2.5\n3,0.5\n6,0\n",
    "time_h,rain (l/(h*m2))\n0,10\n3,2\n6,0\n",
    "time_h,rain_mm\n1,30\n2,NA\n3,0\n6,6\n",
};

START_TEST(one_storm_gives_one_volume_in_any_form)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 50, 50), flat);
    write_text("rain.csv", storms[_i]);
    loaded got;
    RUN_LINES(&got, "rain = rain.csv\nend = 3h");
    ASSERT_NEAR(cell_of(&got, 0, 0).depth, 0.030, 1e-12);
    free_case(&got);
    RUN_LINES(&got, "rain = rain.csv\nend = 6h");
    ASSERT_NEAR(cell_of(&got, 0, 0).depth, 0.036, 1e-12);
    free_case(&got);
}
END_TEST

static const struct {
    const char *table, *message;
} bad_tables[] = {
    {"0,1\n60,1\n", "case.ini:2: west: t.csv covers 0 s to 60 s, but the run needs 0 s to 100 s"},
    {"10,1\n100,1\n", "covers 10 s to 100 s"},
    {"t,h\n0,1\n100,1\n50,1\n", "t.csv:4: time 50 is earlier than the row before it"},
    {"0,1\n0,2\n100,1\n", "t.csv:2: time 0 is the same"},
    {"0,1\n100,1,5\n", "t.csv:2: this row has 3 cells"},
    {"0;1.5\n50;2.5\n100;1,5\n", "t.csv:3: '1,5' is not a number"},
    {"0;1,250\n100;1,500\n",
     "t.csv:1: the mark in '1,250' may part thousands or decimals; --assume t.csv:decimal="},
    {"0;950\n100;1.200\n", "t.csv:2: the mark in '1.200'"},
    {"0,0;1.250\n100,5;1.500\n", "t.csv:1: the mark in '1.250'"},
    {"t,h\n0,1,5\n100,1,5\n", "t.csv:2: this row has 3 cells, and the header has 2"},
    {"t,h\n0,1\n100,1\n200\n", "t.csv:4: this row has 1 cells"},
    {"time,q\nO,1\nx,2\n0,1\n100,2\n", "t.csv:2: 'O' is not a time"},
    {"Local time,h\n2024-01-01 1:00,1\n2024-01-01 2:00,2\n", "the dates are in 'Local'"},
    {"t,h,unit\n0,1,m\n100,1,ft\n", "t.csv:3: the unit changes"},
    {"t (h),h\nO,1\n100,1\n", "t.csv:2: 'O' is not a time"},
    {"t,h\n#REF!,1\n0,1\n100,1\n", "t.csv:2: '#REF!' is not a time"},
    {"t,h\n0,1\n50,1 m\n100,1\n", "t.csv:3: '1 m' is not a number"},
    {"t,h\n0,1\n50,inf\n100,1\n", "t.csv:3: 'inf' is not a number"},
    {"Stage in feet\nt,h\n0,1\n100,1\n", "the file mentions ft"},
    {"# times in hours\n0,1\n100,1\n", "--assume t.csv:time=h"},
    {"t,stage_cm_observed\n0,1\n100,1\n", "the file mentions cm"},
    {"Date Time, Water Level, Sigma\n2018-10-09 00:00,2.4,0.1\n", "feet or metres"},
    {"0,1,5\n100,1,5\n", "could be any of the columns 2, 3"},
    {"t,h\n0,\n50,1\n100,1\n", "covers 50 s to 100 s"},
    {"t,h\n0,NA\n100,-9999\n", "t.csv:2: column 2 has no values"},
    {"0,1\n100,1e9\n", "t.csv:2: 1e+09 m is not a possible level"},
    {"0,\"1\n100,1\n", "t.csv:1: the quotes"},
    {"t,level_m3s\n0,1\n100,1\n", "t.csv:1: the unit 'm3/s' cannot be converted"},
    {"t,level_in\n0,1\n100,1\n", "may or may not mean inches"},
    {"01/02/2024,1\n02/02/2024,1\n", "t.csv:1: '01/02/2024' is ambiguous, since the day or the "
                                     "month may come first; --assume t.csv:dates=dmy"},
    {"13/02/2024,1\n02/14/2024,1\n", "t.csv:2: '02/14/2024' is not a valid date"},
    {"27/09/24,1\n28/09/24,1\n", "all of the year"},
    {"date (LST),h\n2024-09-27,1\n2024-09-28,1\n", "--assume t.csv:zone="},
    {"date,h\n45562,1\n45563,1\n", "days since 1899-12-30"},
    {"2024-02-30,1\n2024-03-01,1\n", "t.csv:1: '2024-02-30' is not a valid date"},
    {"time,level\n", "no rows of values"},
    {"1\n2\n", "one column"},
};

START_TEST(bad_tables_are_refused_with_their_line)
{
    write_terrain("dem.nc", tw_grid_1d(2, 1), flat);
    write_text("t.csv", bad_tables[_i].table);
    assert_lines_refused("west = level:t.csv\nend = 100", bad_tables[_i].message);
}
END_TEST

START_TEST(the_start_comes_from_the_earliest_dated_forcing)
{
    write_terrain("dem.nc", tw_grid_1d(2, 100), flat);
    write_text("q.csv", "2024-09-27 06:00,0\n2024-09-27 09:00,1\n");
    write_text("rain.csv", "date,mm\n2024-09-27 06:00,5\n2024-09-27 09:00,3\n");
    loaded got;
    RUN_LINES(&got, "west = discharge:q.csv\nrain = rain.csv\nend = 2024-09-27 08:00");
    ck_assert_double_eq(got.setup.options.start_date, 1727416800);
    ASSERT_NEAR(volumes_of(&got, "rain").in, 0.4, 1e-13);
    free_case(&got);
    write_text("rain.csv", "2024-09-27 07:00,5\n2024-09-27 09:00,3\n");
    assert_lines_refused(
        "west = discharge:q.csv\nrain = rain.csv\nend = 2h",
        "rain.csv covers 2024-09-27 07:00:00 to 2024-09-27 09:00:00, but the run needs "
        "2024-09-27 06:00:00 to 2024-09-27 08:00:00");
}
END_TEST

START_TEST(running_totals_are_asked_about_and_undone)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 50, 50), flat);
    write_text("rain.csv", "date,rain\n2024-01-01,24\n2024-01-02,48\n2024-01-03,0\n");
    assert_lines_refused("rain = rain.csv", "these daily values have no unit");
    write_text("rain.csv", "hours,total (mm)\n0,2\n1,5\n2,5\n3,9\n4,14\n");
    assert_lines_refused("rain = rain.csv\nend = 4h", "--assume rain.csv:totals=running");
    loaded got;
    RUN_LINES(&got, "rain = rain.csv\nend = 4h\nassume = rain.csv:totals=running");
    ASSERT_NEAR(cell_of(&got, 0, 0).depth, 0.012, 1e-12);
    free_case(&got);
    RUN_LINES(&got, "rain = rain.csv\nend = 4h\nassume = rain.csv:totals=interval");
    ASSERT_NEAR(cell_of(&got, 0, 0).depth, 0.033, 1e-12);
    free_case(&got);
}
END_TEST

START_TEST(the_series_of_other_models_are_read)
{
    write_terrain("dem.nc", tw_grid_2d(2, 2, 100, 100), flat);
    write_text("q.bdy",
               "2 series\nside\n1 seconds\n9 0\nanother comment\nTop\n 3\thours\n0\t\t0\n2 1\n0 2");
    loaded got;
    RUN_LINES(&got, "source = 0,0:q.bdy:top\nend = 2h");
    ASSERT_NEAR(volumes_of(&got, "source").in, 7200, 1e-12);
    free_case(&got);
    assert_lines_refused("source = 0,0:q.bdy", "choose one of the series side, Top");
    write_text("q.bdy", "comment\ntop\n3 hours\n0 0\n2 1\n");
    assert_lines_refused("source = 0,0:q.bdy", "cut short");

    write_text("sfincs.dis", "86400.0  5.00  1.00\n93600.0  5.00  1.00\n");
    assert_lines_refused("source = 0,0:sfincs.dis:3", "no sfincs.inp beside this file");
    write_text("sfincs.inp", "mmax = 84\ntref    = 20240926 060000\n");
    RUN_LINES(&got, "source = 0,0:sfincs.dis:3\nend = 2h");
    ASSERT_NEAR(volumes_of(&got, "source").in, 7200, 1e-12);
    ck_assert_double_eq(got.setup.options.start_date, 1727416800);
    free_case(&got);
    assert_lines_refused("source = 0,0:sfincs.dis:3\nsummary = sfincs.inp",
                         "would replace the input");
}
END_TEST

void add_record_tests(Suite *suite)
{
    TCase *group = add_group(suite, "time_series");
    ADD_FOR_EACH(group, hydrographs_are_read_as_they_were_meant, hydrographs);
    ADD_FOR_EACH(group, one_storm_gives_one_volume_in_any_form, storms);
    ADD_FOR_EACH(group, bad_tables_are_refused_with_their_line, bad_tables);
    tcase_add_test(group, running_totals_are_asked_about_and_undone);
    tcase_add_test(group, the_series_of_other_models_are_read);
    tcase_add_test(group, the_start_comes_from_the_earliest_dated_forcing);
}
