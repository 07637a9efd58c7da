#include "render/sources/calendar/attendance.h"

#include "base/text.h"
#include "render/sources/calendar/property.h"

#include <string.h>
#include <strings.h>

static bool outlook_shows_as(icalcomponent *event, const char *state)
{
    return property_says(property_extension(event, "X-MICROSOFT-CDO-BUSYSTATUS"), state);
}

static bool has_outlooks_prefix(const char *title)
{
    /* clang-format off */
    static const char *const words[] = {
        "Canceled", "Cancelled", "Declined", "Abgesagt", "Abgelehnt", "Annulé", "Annulée", "Refusé",
        "Cancelado", "Cancelada", "Rechazado", "Rechazada", "Recusado", "Annullato", "Annullata",
        "Rifiutato", "Geannuleerd", "Geweigerd", "Anulowano", "Anulowane", "Odwołane", "Inställt",
        "Avbruten", "Annulleret", "Aflyst", "Avlyst", "Peruutettu", "Zrušeno", "Отменено", "已取消",
        "キャンセル済み", "취소됨"};
    /* clang-format on */
    for (size_t i = 0; title && i < COUNT_OF(words); i++) {
        if (strncasecmp(title, words[i], strlen(words[i])) != 0)
            continue;
        const char *rest = title + strlen(words[i]);
        rest += strspn(rest, " \xc2\xa0");
        if (rest[0] == ':' || strncmp(rest, "：", strlen("：")) == 0)
            return true;
    }
    return false;
}

/* Outlook keeps a cancelled meeting as confirmed, and only frees its time and marks its title. */
bool is_called_off(icalcomponent *event)
{
    icalproperty *status = icalcomponent_get_first_property(event, ICAL_STATUS_PROPERTY);
    return (status && property_says(icalproperty_get_value_as_string(status), "CANCEL")) ||
           (outlook_shows_as(event, "FREE") &&
            has_outlooks_prefix(property_text(event, ICAL_SUMMARY_PROPERTY)));
}

static const char *without_scheme(const char *address)
{
    return strncasecmp(address, "mailto:", 7) == 0 ? address + 7 : address;
}

static bool is_person(icalproperty *attendee, const char *owner)
{
    icalparameter *name = icalproperty_get_first_parameter(attendee, ICAL_CN_PARAMETER);
    icalparameter *email = icalproperty_get_first_parameter(attendee, ICAL_EMAIL_PARAMETER);
    const char *const known_as[] = {icalproperty_get_attendee(attendee),
                                    name ? icalparameter_get_cn(name) : NULL,
                                    email ? icalparameter_get_email(email) : NULL};
    for (size_t i = 0; i < COUNT_OF(known_as); i++)
        if (known_as[i] && strcasecmp(without_scheme(known_as[i]), without_scheme(owner)) == 0)
            return true;
    return false;
}

bool is_declined(icalcomponent *event, const char *owner)
{
    for (icalproperty *attendee = icalcomponent_get_first_property(event, ICAL_ATTENDEE_PROPERTY);
         owner && attendee;
         attendee = icalcomponent_get_next_property(event, ICAL_ATTENDEE_PROPERTY)) {
        icalparameter *answer = icalproperty_get_first_parameter(attendee, ICAL_PARTSTAT_PARAMETER);
        if (answer && icalparameter_get_partstat(answer) == ICAL_PARTSTAT_DECLINED &&
            is_person(attendee, owner))
            return true;
    }
    return false;
}

bool is_busy(icalcomponent *event)
{
    icalproperty *transp = icalcomponent_get_first_property(event, ICAL_TRANSP_PROPERTY);
    return !(transp && icalproperty_get_transp(transp) == ICAL_TRANSP_TRANSPARENT) &&
           !outlook_shows_as(event, "FREE");
}

bool is_tentative(icalcomponent *event)
{
    return icalcomponent_get_status(event) == ICAL_STATUS_TENTATIVE ||
           outlook_shows_as(event, "TENTATIVE");
}
