/* The lists that settings choose from, for table.c. Each appends BfChoice. */
#pragma once

#include "scene/scene.h"

void bf_list_views(const BfScene *scene, GArray *choices);
void bf_list_panels(const BfScene *scene, GArray *choices);
void bf_list_variables(const BfScene *scene, GArray *choices);
void bf_list_helpers(const BfScene *scene, GArray *choices);
void bf_list_parameters(const BfScene *scene, GArray *choices);
void bf_list_other_parameters(const BfScene *scene, GArray *choices);
void bf_list_unknowns(const BfScene *scene, GArray *choices);
void bf_list_quantities(const BfScene *scene, GArray *choices);
void bf_list_methods(const BfScene *scene, GArray *choices);
void bf_list_table_methods(const BfScene *scene, GArray *choices);
void bf_list_sources(const BfScene *scene, GArray *choices);
void bf_list_origins(const BfScene *scene, GArray *choices);
void bf_list_measures(const BfScene *scene, GArray *choices);
void bf_list_phase_x(const BfScene *scene, GArray *choices);
void bf_list_phase_y(const BfScene *scene, GArray *choices);
void bf_list_phase_z(const BfScene *scene, GArray *choices);
