# How C is compiled and linked.
#   STRICT=1                    warnings are errors
#   SANITIZE=address,undefined  any list that -fsanitize takes; give it a BUILD of its own
#   V=1                         show the commands

Q := $(if $(V),,@)
MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)

# Before the first `make run` there may be no pkg-config and no libraries to ask about.
package_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $1 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $1 2>/dev/null)
sources_in = $(sort $(shell find $1 -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$1)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wvla $(if $(STRICT),-Werror)
SANITIZE_FLAGS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all \
	-fno-omit-frame-pointer)
GPIOD_API := $(firstword $(subst ., ,$(shell $(PKG_CONFIG) --modversion libgpiod 2>/dev/null)) 1)

PROJECT_CPPFLAGS = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DGPIOD_API=$(GPIOD_API) -iquote daemon -iquote .
# Contraction is off so that every processor rounds alike and gives the same planes.
PROJECT_CFLAGS = -std=c11 -pthread -fPIC -fno-semantic-interposition -ffp-contract=off \
	$(SANITIZE_FLAGS)
PROJECT_LDFLAGS = -pthread -Wl,--as-needed $(SANITIZE_FLAGS)
# ARMv6 has no instructions for 64-bit atomics.
PROJECT_LIBS = -lm $(if $(filter arm%,$(MACHINE)),-latomic)

# Only these files may use more than the baseline processor; render/simd.h decides if they run.
ifneq ($(filter x86_64-%,$(MACHINE)),)
$(BUILD)/obj/%_avx2.o: PART_CFLAGS += -mavx2
endif
ifneq ($(filter arm-%,$(MACHINE)),)
$(BUILD)/obj/%_neon.o: PART_CFLAGS += -march=armv7-a -mfpu=neon
endif

define compile
@mkdir -p $(@D)
$(if $(V),,@echo "  CC   $<")
$(Q)$(CC) $(PROJECT_CPPFLAGS) $(CPPFLAGS) $(PROJECT_CFLAGS) $(WARNINGS) $(CFLAGS) \
	$(PART_CFLAGS) -MMD -MP -c -o $@ $<
endef

$(BUILD)/obj/%.o: %.c
	$(compile)

# $(call link,LIBRARIES AND FLAGS)
define link
@mkdir -p $(@D)
$(if $(V),,@echo "  LD   $@")
$(Q)$(CC) $(PROJECT_LDFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $1 $(PROJECT_LIBS)
endef

define archive
@mkdir -p $(@D)
$(Q)rm -f $@ && $(AR) rcs $@ $^
endef

# $(eval $(call module,NAME,SOURCES,PKG-CONFIG NAMES,OTHER LIBRARIES)): see base/module.h.
# A module binds its own names first, so one that the program also has cannot take its place.
define module
MODULES += $(BUILD)/modules/$1.so
MODULE_SOURCES += $2
MODULE_PACKAGES += $3
MODULE_LIBS += $4
$(call objects_of,$2): PART_CFLAGS += $$(call package_cflags,$3)
$(BUILD)/modules/$1.so: $(call objects_of,$2)
	$$(call link,-shared -Xlinker -Bsymbolic $$(call package_libs,jansson $3) $4)
endef
