/* A handler for each route that is one operation. */
#pragma once

#include "http/call.h"

call_handler handle_health, handle_openapi, handle_models, handle_layout_schema, handle_templates;

call_handler handle_list_displays, handle_get_display, handle_screen, handle_glass, handle_timeline,
    handle_next, handle_clean, handle_park, handle_unpark, handle_pin, handle_unpin;

call_handler handle_submit, handle_preview, handle_refresh, handle_clear, handle_list_jobs,
    handle_get_job, handle_cancel_job, handle_job_preview;

call_handler handle_list_assets, handle_get_asset, handle_put_asset, handle_delete_asset;

call_handler handle_list_dashboards, handle_get_dashboard, handle_put_dashboard,
    handle_delete_dashboard, handle_get_data, handle_put_data;

call_handler handle_get_playlist, handle_put_playlist, handle_delete_playlist;
