# The two programs and their modules. A module is a folder; what is in none is linked in.

# $(call folder_module,NAME,FOLDER,PKG-CONFIG NAMES,OTHER LIBRARIES)
folder_module = $(if $(call sources_in,$2),$(eval $(call module,$1,$(call sources_in,$2),$3,$4)))

$(call folder_module,layout,daemon/render/layout,pango fontconfig freetype2 harfbuzz,-ljq -lzint)
$(call folder_module,locale,daemon/render/locale,icu-i18n)
$(call folder_module,sources,daemon/render/sources,libical libxml-2.0 icu-i18n nettle,-lcsv -lminizip)
$(call folder_module,webp,daemon/render/picture/webp,libwebp libwebpdemux)
$(call folder_module,gif,daemon/render/picture/gif,,-lgif)
$(call folder_module,heif,daemon/render/picture/heif,libheif)
$(call folder_module,svg,daemon/render/picture/svg,librsvg-2.0)
$(call folder_module,pdf,daemon/render/picture/pdf,poppler-glib)
$(call folder_module,fetch,daemon/sources/fetch,libcurl)
$(call folder_module,mqtt,daemon/mqtt,libmosquitto)
$(call folder_module,client,daemon/commands/client,libcurl)

BASE_SOURCES := $(call sources_in,daemon/base)
DRIVER_SOURCES := $(call sources_in,drivers)
RENDER_SOURCES := $(filter-out $(MODULE_SOURCES),$(call sources_in,daemon/render))
DAEMON_SOURCES := $(filter-out $(MODULE_SOURCES) $(BASE_SOURCES) $(RENDER_SOURCES), \
	$(call sources_in,daemon))
SOURCES := $(BASE_SOURCES) $(DRIVER_SOURCES) $(RENDER_SOURCES) $(DAEMON_SOURCES) $(MODULE_SOURCES)

BASE_PACKAGES := jansson libpng zlib nettle inih
RENDER_PACKAGES := $(BASE_PACKAGES) libjpeg lcms2 libseccomp
DAEMON_PACKAGES := $(BASE_PACKAGES) libmicrohttpd gnutls sqlite3 libgpiod libsystemd

PROGRAMS := $(BUILD)/epaperd $(BUILD)/epaper-render
DAEMON_PARTS := $(call objects_of,$(DAEMON_SOURCES) $(BASE_SOURCES)) $(BUILD)/libdrivers.a

$(BUILD)/libdrivers.a: $(call objects_of,$(DRIVER_SOURCES))
	$(archive)

$(BUILD)/epaperd: $(DAEMON_PARTS)
	$(call link,-rdynamic $(call package_libs,$(DAEMON_PACKAGES)))

$(BUILD)/epaper-render: $(call objects_of,$(RENDER_SOURCES) $(BASE_SOURCES)) $(BUILD)/libdrivers.a
	$(call link,-rdynamic $(call package_libs,$(RENDER_PACKAGES)))
