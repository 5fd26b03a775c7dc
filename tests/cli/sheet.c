/* Series and tables as agencies, other models and spreadsheets write them. */
#include "cli/program.h"

#include "base/text.h"

static const expectation series[] = {
    {"echo '[forcing]\nquantity = time\nquantity = dischargebnd\n0 4' >a.bc; thalweg check dem.nc "
     "--west discharge:a.bc",
     "a.bc:4: the time has no unit", NULL},
    {"echo 'Date Time, Prediction\n2018-12-25 00:00,-3.3\n2018-12-25 00:06,6.2' >a.csv; thalweg "
     "check dem.nc --west level:a.csv",
     "whether it is in feet or metres", NULL},
    {"echo 'Date Time, Prediction, Type\n2018-12-25 00:54,-10,L\n2018-12-25 08:06,10,H' >a.csv; "
     "thalweg check dem.nc --west level:a.csv --assume a.csv:unit=ft",
     "from -3.048 to 3.048 m", NULL},
    {"echo 'Date Time, Water Level\n2018-12-25 00:00,1\n2018-12-25 00:01,2' >a.csv; thalweg check "
     "dem.nc --west level:a.csv",
     "suggests ft", NULL},
    {"echo "
     "'dateTime,measure,value\n2024-01-02T00:00:00Z,E1-rainfall-t-15_min-mm,2\n2024-01-02T00:15:"
     "00Z,E1-rainfall-t-15_min-mm,4' >a.csv; thalweg check dem.nc --rain a.csv",
     "suggests mm; --assume a.csv:unit=mm", NULL},
    {"echo 'time,rainfall total\n0,2\n900,4' >a.csv; thalweg check dem.nc --rain a.csv",
     "suggests mm", NULL},
    {"echo '0,2\n900,4' >rain_mm_h.csv; thalweg check dem.nc --rain rain_mm_h.csv", "in all 0.5 mm",
     "suggests"},
    {"echo '0,2\n900,4' >flow_cfs.csv; thalweg check dem.nc --west discharge:flow_cfs.csv",
     "suggests ft3/s", NULL},
    {"echo '0 2\n90 4' >a.tim; thalweg check dem.nc --west discharge:a.tim",
     "suggests min; --assume a.tim:time=min", NULL},
    {"echo '[General]\nfileVersion = 1.01\n[Forcing]\nname = river\nfunction = "
     "timeseries\nquantity = time\nunit = minutes since 2020-03-01 00:00:00\nquantity = "
     "dischargebnd\nunit = m3/s\n0 4\n90 6' >a.bc; thalweg check dem.nc --west discharge:a.bc",
     "2020-03-01 00:00:00 to 2020-03-01 01:30:00; from 4 to 6 m3/s, mean 5; in all 27000 m3", NULL},
    {"echo '[General]\nfileVersion = 1.01\n[Forcing]\nname = river\nfunction = "
     "timeseries\nquantity = time\nunit = minutes since 2020-03-01 00:00:00\nquantity = "
     "dischargebnd\nunit = m3/s\n0 4\n90 6\n\n[forcing]\nName = sea\nFunction = qhtable\nQuantity "
     "= qhbnd discharge\nUnit = m3/s\nQuantity = qhbnd waterlevel\nUnit = m\n0 1\n9 2' >a.bc; "
     "thalweg check dem.nc --west discharge:a.bc:river --east rating:a.bc:sea",
     "from 0 m3/s at 1 m to 9 m3/s at 2 m", NULL},
    {"echo '[General]\nfileVersion = 1.01\n[Forcing]\nname = river\nfunction = "
     "timeseries\nquantity = time\nunit = minutes since 2020-03-01 00:00:00\nquantity = "
     "dischargebnd\nunit = m3/s\n0 4\n90 6\n\n[forcing]\nName = sea\nFunction = qhtable\nQuantity "
     "= qhbnd discharge\nUnit = m3/s\nQuantity = qhbnd waterlevel\nUnit = m\n0 1\n9 2' >a.bc; "
     "thalweg check dem.nc --west discharge:a.bc",
     "choose one of the series river, sea", NULL},
    {"echo '[General]\nfileVersion = 1.01\n[Forcing]\nname = river\nfunction = harmonic\nquantity "
     "= time\nunit = minutes since 2020-03-01 00:00:00\nquantity = dischargebnd\nunit = m3/s\n0 "
     "4\n90 6' >a.bc; thalweg check dem.nc --west discharge:a.bc",
     "a.bc:5: function = harmonic is not read", NULL},
    {"echo 'agency_cd	site_no	datetime	tz_cd	8_00060	8_00060_cd\n5s	15s	20d	"
     "6s	14n	10s\nUSGS	0123	2024-06-03 00:00	MST	100	P\nUSGS	"
     "0123	2024-06-03 01:00	MST	Dry	P\nUSGS	0123	2024-06-03 02:00	"
     "MST	100	P' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "in all 10194.06 m3", "warning: a.csv"},
    {"echo 'agency_cd	site_no	datetime	tz_cd	8_00060	8_00060_cd\n5s	15s	20d	"
     "6s	14n	10s\nUSGS	0123	2024-06-03 00:00	MST	100	P\nUSGS	"
     "0123	2024-06-03 01:00	MST	ZFl	P\nUSGS	0123	2024-06-03 02:00	"
     "MST	100	P' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "in all 10194.06 m3", "warning: a.csv"},
    {"echo 'agency_cd	site_no	datetime	tz_cd	8_00060	8_00060_cd\n5s	15s	20d	"
     "6s	14n	10s\nUSGS	0123	2024-06-03 00:00	MST	100	P\nUSGS	"
     "0123	2024-06-03 01:00	MST	Fld	P\nUSGS	0123	2024-06-03 02:00	"
     "MST	100	P' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "the value is missing ('Fld')", NULL},
    {"echo 'agency_cd	site_no	datetime	tz_cd	8_00065	8_00065_cd\n5s	15s	20d	"
     "6s	14n	10s\nUSGS	0123	2024-06-03 00:00	MST	100	P\nUSGS	"
     "0123	2024-06-03 01:00	MST	Dry	P\nUSGS	0123	2024-06-03 02:00	"
     "MST	100	P' >a.csv; thalweg check dem.nc --west level:a.csv",
     "the value is missing ('Dry')", NULL},
    {"echo "
     "'measure,dateTime,date,value,quality\nq,2024-01-02T00:00:00,2024-01-02,10,Good\nq,2024-01-"
     "02T01:00:00,2024-01-02,14,Good' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "in all 43200 m3", NULL},
    {"echo "
     "'date,dateTime,value\n2024-01-02,2024-01-02T00:15:00,2\n2024-01-02,2024-01-02T00:30:00,4' "
     ">a.csv; thalweg check dem.nc --rain a.csv --assume a.csv:unit=mm",
     "in all 6 mm", NULL},
    {"echo 'time,local,q\n2024-01-02 00:00,2024-01-02 10:00,10\n2024-01-02 01:00,2024-01-02 "
     "11:00,14' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "01:00:00; from 10 to 14 m3/s, mean 12; in all 43200 m3", NULL},
    {"echo "
     "'\"\",\"agency_cd\",\"site_no\",\"dateTime\",\"X_00060_00000\",\"X_00060_00000_cd\",\"tz_"
     "cd\"\n\"1\",\"USGS\",\"19990101\",2019-07-04 "
     "01:00:00,1000,\"A\",\"UTC\"\n\"2\",\"USGS\",\"19990101\",2019-07-04 "
     "03:00:00,1200,\"A\",\"UTC\"' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "in all 224269.4 m3", NULL},
    {"echo '\"Date (TU)\",\"Valeur (en l/s)\",\"Statut\"\n2025-06-17 "
     "00:00,\"4500\",\"12\"\n2025-06-17 02:00,\"6500\",\"12\"' >a.csv; thalweg check dem.nc --west "
     "discharge:a.csv",
     "2025-06-17 00:00:00 to 2025-06-17 02:00:00; from 4.5 to 6.5 m3/s", NULL},
    {"echo 'Date (heure locale),q\n2025-06-17T02:00+02:00,4\n2025-06-17T03:00+02:00,6' >a.csv; "
     "thalweg check dem.nc --west discharge:a.csv",
     "2025-06-17 00:00:00 to", NULL},
    {"echo '#Timestamp,Value,Quality "
     "Code\n2022-02-25T00:00:00.000+10:00,5.5,10\n2022-02-25T02:00:00.000+10:00,7.5,10' >a.csv; "
     "thalweg check dem.nc --west discharge:a.csv:Value",
     "in all 46800 m3", NULL},
    {"echo '# Fecha;Nivel;Caudal (l/s)\n#------\n2022-02-25;1;1000\n2022-02-26;2;1000' >a.csv; "
     "thalweg check dem.nc --west discharge:a.csv:caudal",
     "in all 86400 m3", NULL},
    {"echo 'comment\ntop\n2 hour\n1 0 start\n3 2 # peak, 14' >a.bdy; thalweg check dem.nc --west "
     "level:a.bdy",
     "0 s to 7200 s; from 1 to 3 m", NULL},
    {"echo 'tref = 20240927 060000 # UTC' >sfincs.inp; echo '0 1\n60 2' >a.bzs; thalweg check "
     "dem.nc --west level:a.bzs",
     "2024-09-27 06:00:00 to 2024-09-27 06:01:00", NULL},
    /* The mean is over time. */
    {"echo '0,0\n10,10\n100,10' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "mean 9.5; in all 950 m3", NULL},
    {"echo 'time (min),rain (mm/h)\n0,60\n10,0\n60,0' >a.csv; thalweg check dem.nc --rain a.csv",
     "mean 10; in all 10 mm", NULL},
    {"echo 'Date,Time,Q\n2024-01-13 00:00:00,01:30,1\n2024-01-13 00:00:00,04:30,2' >a.csv; thalweg "
     "check dem.nc --west discharge:a.csv",
     "2024-01-13 01:30:00 to 2024-01-13 04:30:00", NULL},
    {"echo "
     "'agency_cd,site_no,Date,Flow,Flow_cd\nUSGS,01,2024-01-13,1000,A\nUSGS,01,2024-01-14,900,A' "
     ">a.csv; thalweg check dem.nc --west discharge:a.csv",
     "suggests ft3/s", NULL},
    {"echo 'date,rain (mm)\n2021-07-13 12:00,12\n2021-07-14 00:00,24\n2021-07-14 12:00,12' >a.csv; "
     "thalweg check dem.nc --rain a.csv --assume a.csv:totals=daily",
     "mean 1; in all 36 mm", NULL},
};

START_TEST(series_are_read_as_their_makers_mean_them)
{
    assert_expectation(&series[_i]);
}
END_TEST

static const expectation zones[] = {
    {"echo 'date,q\n2024-11-03 00:00,1\n2024-11-03 01:00,1\n2024-11-03 01:00,1\n2024-11-03 "
     "02:00,1' >a.csv; thalweg check dem.nc --west discharge:a.csv --assume zone=America/New_York",
     "2024-11-03 04:00:00 to 2024-11-03 07:00:00", NULL},
    {"echo 'DATE (AMERICA/NEW_YORK),q\n2024-11-03 00:00,1\n2024-11-03 01:00,1\n2024-11-03 "
     "01:00,1\n2024-11-03 02:00,1' >a.csv; thalweg check dem.nc --west discharge:a.csv",
     "2024-11-03 04:00:00 to 2024-11-03 07:00:00", NULL},
    {"echo 'Time zone: America/New_York\ndate,q\n2024-11-03 00:00,1\n2024-11-03 "
     "01:00,1\n2024-11-03 01:00,1\n2024-11-03 02:00,1' >a.csv; thalweg check dem.nc --west "
     "discharge:a.csv",
     "2024-11-03 04:00:00 to 2024-11-03 07:00:00", NULL},
    {"echo 'date,q,tz_cd\n2024-11-03 00:00,1,US/Eastern\n2024-11-03 01:00,1,US/Eastern\n2024-11-03 "
     "01:00,1,US/Eastern\n2024-11-03 02:00,1,US/Eastern' >a.csv; thalweg check dem.nc --west "
     "discharge:a.csv",
     "2024-11-03 04:00:00 to 2024-11-03 07:00:00", NULL},
    {"echo 'date q\n2024-11-03 00:00 America/New_York 1\n2024-11-03 01:00 America/New_York "
     "1\n2024-11-03 01:00 America/New_York 1\n2024-11-03 02:00 America/New_York 1' >a.csv; thalweg "
     "check dem.nc --west discharge:a.csv",
     "2024-11-03 04:00:00 to 2024-11-03 07:00:00", NULL},
    {"echo "
     "'date,q\n2024-07-01T00:00+02:00[Europe/Paris],1\n2024-07-01T01:00+02:00[Europe/Paris],1' "
     ">a.csv; thalweg check dem.nc --west discharge:a.csv",
     "2024-06-30 22:00:00 to", NULL},
    {"echo '0,1\n9,1' >a.csv; thalweg check dem.nc --start '2024-07-01 12:00 Australia/Adelaide' "
     "--end 1",
     "from 2024-07-01 02:30:00", NULL},
    {"echo '0,1\n9,1' >a.csv; thalweg check dem.nc --west discharge:a.csv --assume "
     "'a.csv:time=hours since 2024-07-01' --assume zone=Europe/London",
     "2024-06-30 23:00:00 to", NULL},
    {"echo '2024-03-10 01:30,1\n2024-03-10 02:30,1' >a.csv; thalweg check dem.nc --west "
     "discharge:a.csv --assume zone=America/New_York",
     "a.csv:2: clocks in America/New_York skipped '2024-03-10 02:30'", NULL},
    {"echo '0,1' >a.csv; thalweg check dem.nc --assume zone=America/Atlantis",
     "'America/Atlantis' is not a zone", NULL},
    {"echo '2024-01-01 00:00-00:30,1\n2024-01-01 01:00-00:30,1' >a.csv; thalweg check dem.nc "
     "--west discharge:a.csv",
     "2024-01-01 00:30:00 to", NULL},
};

START_TEST(local_times_follow_their_zone)
{
    assert_expectation(&zones[_i]);
}
END_TEST

static const expectation tables[] = {
    {"echo 'H,Q\n0,0\n2,30' >a.csv; thalweg check dem.nc --east rating:a.csv", "to 30 m3/s at 2 m",
     NULL},
    {"echo 'Caudal (l/s);Stage\n0;0\n3000;2' >a.csv; thalweg check dem.nc --east rating:a.csv",
     "to 3 m3/s at 2 m", NULL},
    {"grid u.asc '1 1 1 2 2 2'; cat >'a.csv' <<'END'\nID,Name,Manning's "
     "n\n1,grass,0.035\n2,wood,0.12\nEND\nthalweg check dem.nc --land-use u.asc --land-use-table "
     "a.csv",
     "from 0.035 to 0.12", NULL},
    {"grid u.asc '1 1 1 2 2 2'; echo 'gridcode,Manning coefficient\n1,0.035\n2,0.12' >a.csv; "
     "thalweg check dem.nc --land-use u.asc --land-use-table a.csv",
     "from 0.035 to 0.12", NULL},
    {"grid u.asc '1 1 1 2 2 2'; echo 'landuse,N\n1,0.05\n2,0.05\n0,-999\n9,' >a.csv; thalweg check "
     "dem.nc --land-use u.asc --land-use-table a.csv",
     "from 0.05 to 0.05", NULL},
    {"grid u.asc '1 1 1 2 2 2'; echo 'landuse,N\n1,0.05\n2,-999' >a.csv; thalweg check dem.nc "
     "--land-use u.asc --land-use-table a.csv",
     "has no value for class 2", NULL},
    {"printf 'date,Q (l/s),note\\n2024-09-27 06:10:00,1500,\"a, b\"\\n2024-09-27 "
     "07:10:00,2500.5,\\n' >flow.csv; ogr2ogr -f XLSX a.xlsx flow.csv -oo AUTODETECT_TYPE=YES; "
     "thalweg check dem.nc --west discharge:a.xlsx",
     "06:10:00 to 2024-09-27 07:10:00; from 1.5 to 2.5005 m3/s", NULL},
    {"printf 'date,Q (l/s),note\\n2024-09-27 06:10:00,1500,\"a, b\"\\n2024-09-27 "
     "07:10:00,2500.5,\\n' >flow.csv; ogr2ogr -f ODS a.ods flow.csv -oo AUTODETECT_TYPE=YES; "
     "thalweg check dem.nc --west discharge:a.ods:Q",
     "06:10:00 to 2024-09-27 07:10:00; from 1.5 to 2.5005 m3/s", NULL},
    {"printf 'date,Q (l/s),note\\n2024-09-27 06:10:00,1500,\"a, b\"\\n2024-09-27 "
     "07:10:00,2500.5,\\n' >flow.csv; ogr2ogr -f XLSX a.xlsx flow.csv -oo AUTODETECT_TYPE=YES; "
     "ogr2ogr -update -nln more a.xlsx flow.csv; thalweg check dem.nc --west discharge:a.xlsx",
     "2 of its sheets have values (flow, more)", NULL},
    {"printf 'date,Q (l/s),note\\n2024-09-27 06:10:00,1500,\"a, b\"\\n2024-09-27 "
     "07:10:00,2500.5,\\n' >flow.csv; ogr2ogr -f XLSX a.xlsx flow.csv -oo AUTODETECT_TYPE=YES; "
     "printf 'name,x,y\\nmill,500050,5000050\\n' >g.csv; ogr2ogr -update a.xlsx g.csv; thalweg "
     "check dem.nc --west 'discharge:a.xlsx:flow!2' --gauges a.xlsx:g",
     "mill at 500050, 5000050", NULL},
    {"printf 'date,Q (l/s),note\\n2024-09-27 06:10:00,1500,\"a, b\"\\n2024-09-27 "
     "07:10:00,2500.5,\\n' >flow.csv; ogr2ogr -f XLSX a.xlsx flow.csv -oo AUTODETECT_TYPE=YES; "
     "head -c 900 a.xlsx >b.xlsx; thalweg check dem.nc --west discharge:b.xlsx",
     "b.xlsx: cannot be read as a workbook", NULL},
};

START_TEST(tables_are_found_by_their_usual_headings)
{
    assert_expectation(&tables[_i]);
}
END_TEST

static const expectation names[] = {
    {"echo '0,1\n9,1' >q@1.csv; thalweg check dem.nc --west discharge:q@1.csv --east OPEN",
     "west: discharge:q@1.csv, over 200 m\neast: OPEN, over 200 m", NULL},
    {"echo '0,1\n9,1' >q@1.csv; thalweg check dem.nc --west discharge:q@1.csv:2@5000000..5000100",
     "over 100 m", NULL},
    {"echo '0,1\n9,1' >q@1.csv; thalweg check dem.nc --west discharge:q@1.csv --west Periodic "
     "--east PERIODIC",
     "west Periodic, east PERIODIC", NULL},
    {"printf 'x,y\\n500000,5000000\\n500000,5000200\\n' >e@2.csv; echo '0,1\n9,1' >q@1.csv; "
     "thalweg check dem.nc --boundary discharge:q@1.csv@e@2.csv",
     "over 200 m", NULL},
    {"echo '0,1\n9,1' >q,1.csv; thalweg check dem.nc --pump "
     "500050,5000050,500250,5000050:q,1.csv,2",
     "discharge: q,1.csv", NULL},
    {"echo '0,9\n9,9' >q,1.csv; thalweg check dem.nc --west supercritical:q,1.csv,0.001",
     "discharge: q,1.csv", NULL},
    {"echo '0,1\n9,1' >q=1.csv; thalweg check dem.nc --west discharge:q=1.csv --assume "
     "q=1.csv:unit=l/s",
     "from 0.001 to 0.001 m3/s", NULL},
    {"echo 'x,y,q\n500050,5000050,1' >1,2.csv; thalweg check dem.nc --source 1,2.csv",
     "source: 1, over 10000 m2", NULL},
    {"cp dem.nc k,1.nc; thalweg check dem.nc --infiltration Horton:9,k,1.nc,2",
     "final rate: k,1.nc:z", NULL},
};

START_TEST(a_files_name_may_hold_a_separator)
{
    assert_expectation(&names[_i]);
}
END_TEST

/* A format of a cell in Excel, two numbers in it, and the times that those stand for. */
static const struct {
    const char *code, *first, *second, *book, *times;
} formats[] = {
    {"m/d/yyyy h:mm", "45562.25", "45562.256944444445", "",
     "2024-09-27 06:00:00 to 2024-09-27 06:10:00"},
    {"DD.MM.YYYY", "45562.25", "45562.99999999999", "",
     "2024-09-27 06:00:00 to 2024-09-28 00:00:00"},
    {"yyyy-mm-dd", "44100", "44101", "date1904=\"1\"",
     "2024-09-27 00:00:00 to 2024-09-28 00:00:00"},
    {"yyyy-mm-dd", "2024-09-27T06:00:00", "2024-09-27T06:10:00", "",
     "2024-09-27 06:00:00 to 2024-09-27 06:10:00"},
    {"[h]:mm", "0", "1.25", "", "0 s to 108000 s"},
    {"mm:ss", "0", "0.000694444444444444", "", "0 s to 60 s"},
    {"0.0 &quot;days&quot;;[Red]0", "0", "1.25", "", "0 s to 1.25 s"},
};

START_TEST(a_workbooks_times_do_not_depend_on_how_it_shows_them)
{
    char text[2048] = "";
    ASSERT_SHELL("mkdir -p xl/_rels xl/worksheets");
    write_text("[Content_Types].xml",
               "<Types><Override PartName=\"/xl/worksheets/sheet1.xml\" "
               "ContentType=\"application/"
               "vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml\"/></Types>");
    write_text("xl/_rels/workbook.xml.rels",
               "<Relationships><Relationship Id=\"a\" Type=\"/worksheet\" "
               "Target=\"worksheets/sheet1.xml\"/></Relationships>");
    ASSERT_SHELL("echo '<workbook><workbookPr %s/><sheets><sheet name=\"S\" "
                 "r:id=\"a\"/></sheets></workbook>' >xl/workbook.xml",
                 formats[_i].book);
    ASSERT_SHELL("echo '<styleSheet><numFmts><numFmt numFmtId=\"164\" "
                 "formatCode=\"%s\"/></numFmts><cellXfs count=\"2\"><xf numFmtId=\"0\"/><xf "
                 "numFmtId=\"164\"/></cellXfs></styleSheet>' >xl/styles.xml",
                 formats[_i].code);
    tw_append(text, sizeof text,
              "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" s=\"1\"><v>%s</v></c><c "
              "r=\"B1\"><v>1</v></c></row><row r=\"2\"><c r=\"A2\" s=\"1\"><v>%s</v></c><c "
              "r=\"B2\"><v>2</v></c></row></sheetData></worksheet>",
              formats[_i].first, formats[_i].second);
    write_text("xl/worksheets/sheet1.xml", text);
    if (strchr(formats[_i].first, 'T'))
        ASSERT_SHELL("sed -i 's/ s=.1./& t=\"d\"/g' xl/worksheets/sheet1.xml");
    assert_expectation(&(expectation){
        "python3 -m zipfile -c a.xlsx *.xml xl; thalweg check dem.tif --west discharge:a.xlsx",
        formats[_i].times, NULL});
}
END_TEST

void add_sheet_tests(Suite *suite)
{
    if (!has_gdal("tables"))
        return;
    TCase *group = add_group(suite, "sheet");
    ADD_FOR_EACH(group, series_are_read_as_their_makers_mean_them, series);
    ADD_FOR_EACH(group, local_times_follow_their_zone, zones);
    ADD_FOR_EACH(group, tables_are_found_by_their_usual_headings, tables);
    ADD_FOR_EACH(group, a_files_name_may_hold_a_separator, names);
    ADD_FOR_EACH(group, a_workbooks_times_do_not_depend_on_how_it_shows_them, formats);
}
