# What tests/simd/check_scale.c checks; see cross.mk.

$(BUILD)/check-scale: $(call objects_of,$(addprefix daemon/render/picture/, \
	filter.c scaler.c kernels.c kernels_avx2.c kernels_neon.c))
