/* GeoJSON for tests, as string literals. A terrain without a CRS takes it as it is. */
#ifndef TESTS_LAYERS_H
#define TESTS_LAYERS_H

#define FEATURE(properties, type, coordinates)                                                   \
    "{\"type\": \"Feature\", \"properties\": {" properties "}, \"geometry\": {\"type\": \"" type \
    "\", \"coordinates\": " coordinates "}}"
#define LAYER(features)                                                                \
    "{\"type\": \"FeatureCollection\", \"crs\": {\"type\": \"name\", \"properties\": " \
    "{\"name\": \"EPSG:32632\"}}, \"features\": [" features "]}"

/* The yard covers 74 m2 round its hole, and the shed 20 m2, of which 4 m2 lie on the yard. */
#define YARD \
    "[[2, 2], [12, 2], [12, 10], [2, 10], [2, 2]], [[4, 4], [7, 4], [7, 6], [4, 6], [4, 4]]"
#define SHED "[[10, 8], [15, 8], [15, 12], [10, 12], [10, 8]]"

#endif
