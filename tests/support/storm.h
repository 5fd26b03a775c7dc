/* A storm in which local time steps pay. */
#ifndef TESTS_STORM_H
#define TESTS_STORM_H

/* A few centimetres of roughness, askew to the grid. */
double rough_bed(double x, double y);

/* The depth of a pond that lies where four tiles meet. */
double pond_depth(double x, double y);

/* Writes dem.nc, a rough valley that runs askew to that pond, and the files that the lines below
 * name. */
void write_storm(void);

#define STORM "manning = 0.03\nrain = 900\nend = 20\n"
#define STORM_SIDES "west = discharge:flow.csv@10..18\neast = normal:0.01@70..85\n"
#define STORM_STRUCTURES                                                                 \
    "source = 130,31,3:flow.csv\nculvert = 203,48,20,96:0.5\npump = 250,62,127.5,96:1\n" \
    "weir = 208,35,208,64:0.55\nsections = line.csv\n"

#endif
