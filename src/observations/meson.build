observations_dep = dynamics_dep
