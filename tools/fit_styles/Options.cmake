# It solves linear equations with Eigen, which is slow unless it is optimised, and needs no libtorch.
target_compile_options(fit_styles PRIVATE -O2)
set_target_properties(fit_styles PROPERTIES LINK_LIBRARIES sideman_support)
