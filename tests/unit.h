/* The groups of the unit tests. Each is defined in the file of the same name. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include "support/support.h"

void add_text_tests(Suite *suite);
void add_work_queue_tests(Suite *suite);
void add_exact_tests(Suite *suite);
void add_face_tests(Suite *suite);
void add_kernel_tests(Suite *suite);
void add_balance_tests(Suite *suite);
void add_flux_tests(Suite *suite);
void add_hdr_tests(Suite *suite);
void add_subsonic_tests(Suite *suite);
void add_other_scheme_tests(Suite *suite);
void add_profile_tests(Suite *suite);
void add_inflow_tests(Suite *suite);
void add_verify_tests(Suite *suite);
void add_property_tests(Suite *suite);
void add_rough_tests(Suite *suite);
void add_boundary_tests(Suite *suite);
void add_step_tests(Suite *suite);
void add_single_tests(Suite *suite);
void add_wet_region_tests(Suite *suite);
void add_local_steps_tests(Suite *suite);
void add_workers_tests(Suite *suite);
void add_time_tests(Suite *suite);
void add_zone_tests(Suite *suite);
void add_ini_tests(Suite *suite);
void add_raster_tests(Suite *suite);
void add_load_tests(Suite *suite);
void add_forcing_tests(Suite *suite);
void add_record_tests(Suite *suite);
void add_feature_tests(Suite *suite);
void add_regrid_tests(Suite *suite);
void add_section_tests(Suite *suite);
void add_structure_tests(Suite *suite);
void add_soil_tests(Suite *suite);
void add_rain_tests(Suite *suite);
void add_river_tests(Suite *suite);
void add_edge_tests(Suite *suite);
void add_outlet_tests(Suite *suite);
void add_rough_edge_tests(Suite *suite);
void add_duration_tests(Suite *suite);
void add_gate_tests(Suite *suite);
void add_culvert_tests(Suite *suite);
void add_bridge_tests(Suite *suite);
void add_breach_tests(Suite *suite);
void add_drain_tests(Suite *suite);
void add_every_structure_tests(Suite *suite);
void add_coriolis_tests(Suite *suite);
void add_weather_tests(Suite *suite);
void add_sea_tests(Suite *suite);
void add_viscosity_tests(Suite *suite);
void add_raise_tests(Suite *suite);
void add_roughness_tests(Suite *suite);
void add_mosaic_tests(Suite *suite);
void add_dyke_tests(Suite *suite);
void add_overlay_tests(Suite *suite);
void add_subgrid_forcing_tests(Suite *suite);
void add_subgrid_kernel_tests(Suite *suite);
void add_subgrid_rough_tests(Suite *suite);
void add_embed_tests(Suite *suite);
void add_bmi_tests(Suite *suite);

#endif
