# The shipped dashboards are compiled into epaperd.

$(call objects_of,daemon/library/templates.c): $(wildcard conf/dashboards/*.json)
