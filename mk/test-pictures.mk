# The picture tests look at pixels before they are dithered.

$(BUILD)/draw-picture: $(call objects_of,tests/tools/draw_picture.c daemon/render/simd.c \
		$(filter daemon/render/picture/%,$(RENDER_SOURCES)) $(BASE_SOURCES))
	$(call link,-rdynamic $(call package_libs,$(RENDER_PACKAGES)))

check-integration: $(BUILD)/draw-picture
