# The Debian package, and the slow tests that need other systems. Those need root, and keep what
# they download in CHROOTS.
#   make deb           $(BUILD)/epaperd_VERSION_ARCH.deb
#   make test-package  the package's life under a real systemd, on each of SUITES
#   make test-debian   `make test` on each of SUITES
#   make test-cross    arm64 and ARMv6 builds, with the unit tests under qemu-user

export CHROOTS ?= /var/cache/epaperd-chroots
SUITES ?= bookworm trixie

.PHONY: deb test-package test-debian test-cross test-cross-arm64 test-cross-armhf
deb:
	@scripts/install-packages build deb
	@scripts/make-deb $(BUILD)

test-package:
	@scripts/install-packages test package
	EPAPERD_SUITES="$(SUITES)" $(PYTEST) tests/package

# The containers get this machine's copy of the browser tests' tools, and so need no Node.js.
test-debian: browser-tools
	@scripts/install-packages package
	set -e; for suite in $(SUITES); do scripts/in-debian $$suite make STRICT=1 test; done

TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf
QEMU_arm64 := qemu-aarch64
QEMU_armhf := qemu-arm
BASELINE_armhf := -marm -march=armv6 -mfpu=vfp

# $(call cross_variables,ARCH,SYSROOT,TRIPLET)
cross_variables = BUILD=$(BUILD)/full-$1 STRICT=1 CC='$3-gcc --sysroot=$2' AR=$3-ar \
	CFLAGS='$(CFLAGS) $(BASELINE_$1)' LDFLAGS=-Wl,-rpath-link=$2/usr/lib/$3:$2/lib/$3 \
	PKG_CONFIG='PKG_CONFIG_SYSROOT_DIR=$2 \
		PKG_CONFIG_LIBDIR=$2/usr/lib/$3/pkgconfig:$2/usr/share/pkgconfig pkg-config' \
	EMULATOR='$(QEMU_$1) -L $2'

# The worker's tests start the renderer and try its sandbox, and qemu-user can do neither.
EMULATED_AREAS = $(filter-out worker,$(UNIT_AREAS))

test-cross-arm64 test-cross-armhf: test-cross-%:
	@scripts/install-packages build run cross
	@scripts/make-sysroot $* $(CHROOTS)/sysroot-$*
	@$(MAKE) --no-print-directory -j$(JOBS) UNIT_AREAS='$(EMULATED_AREAS)' \
		$(call cross_variables,$*,$(CHROOTS)/sysroot-$*,$(TRIPLET_$*)) all check-unit

test-cross: test-cross-arm64 test-cross-armhf
	@scripts/check-armv6 $(BUILD)/full-armhf
