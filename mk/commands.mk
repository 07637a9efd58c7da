$(BUILD)/obj/daemon/commands/setup/files.o: conf/avahi/epaperd.service
$(BUILD)/obj/daemon/commands/setup/first_screen.o: daemon/commands/setup/first_screen.json
$(BUILD)/obj/tests/unit/config/test_manual.o: docs/configuration.md
