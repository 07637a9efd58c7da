# The shipped dashboards are compiled into epaperd.

$(call objects_of,daemon/templates/templates.c): $(wildcard conf/dashboards/*.json)
