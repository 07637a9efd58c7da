# The kernel that tests/integration/test_real_bus.py preloads, in place of hardware.

$(BUILD)/fake-board.so: $(call objects_of,tests/fake_board/fake_board.c drivers/error.c \
		$(call sources_in,drivers/simulator))
	$(call link,-shared -Xlinker -Bsymbolic -ldl)

check-integration: $(BUILD)/fake-board.so
