#include "render/sources/weather_codes.h"

#include "base/text.h"

#include <ctype.h>
#include <strings.h>

static const char *const languages[] = {"en", "de", "fr", "es", "it", "nl", "pt", "pl"};

static const struct condition {
    int64_t first, last;
    const char *icon;
    const char *words[COUNT_OF(languages)];
} conditions[] = {
    /* clang-format off */
    {0, 0, "weather-sunny", {"Clear", "Klar", "Ciel dégagé", "Despejado",
        "Sereno", "Helder", "Céu limpo", "Bezchmurnie"}},
    {1, 1, "weather-sunny", {"Mainly clear", "Überwiegend klar", "Peu nuageux", "Poco nuboso",
        "Poco nuvoloso", "Licht bewolkt", "Pouco nublado", "Małe zachmurzenie"}},
    {2, 2, "weather-partly-cloudy", {"Partly cloudy", "Teils bewölkt", "Éclaircies",
        "Parcialmente nublado", "Parzialmente nuvoloso", "Half bewolkt", "Parcialmente nublado",
        "Częściowe zachmurzenie"}},
    {3, 3, "weather-cloudy", {"Overcast", "Bedeckt", "Couvert", "Cubierto",
        "Coperto", "Bewolkt", "Encoberto", "Pochmurno"}},
    {45, 48, "weather-fog", {"Fog", "Nebel", "Brouillard", "Niebla",
        "Nebbia", "Mist", "Nevoeiro", "Mgła"}},
    {51, 55, "weather-rainy", {"Drizzle", "Nieselregen", "Bruine", "Llovizna",
        "Pioviggine", "Motregen", "Chuvisco", "Mżawka"}},
    {56, 57, "weather-hail", {"Freezing drizzle", "Gefrierender Nieselregen", "Bruine verglaçante",
        "Llovizna helada", "Pioviggine gelata", "IJzel", "Chuvisco gelado", "Marznąca mżawka"}},
    {61, 61, "weather-rainy", {"Light rain", "Leichter Regen", "Pluie faible", "Lluvia débil",
        "Pioggia debole", "Lichte regen", "Chuva fraca", "Słaby deszcz"}},
    {63, 63, "weather-pouring", {"Rain", "Regen", "Pluie", "Lluvia",
        "Pioggia", "Regen", "Chuva", "Deszcz"}},
    {65, 65, "weather-pouring", {"Heavy rain", "Starker Regen", "Forte pluie", "Lluvia fuerte",
        "Pioggia forte", "Zware regen", "Chuva forte", "Silny deszcz"}},
    {66, 67, "weather-hail", {"Freezing rain", "Gefrierender Regen", "Pluie verglaçante",
        "Lluvia helada", "Pioggia gelata", "IJzel", "Chuva gelada", "Marznący deszcz"}},
    {71, 71, "weather-snowy", {"Light snow", "Leichter Schneefall", "Neige faible", "Nevada débil",
        "Neve debole", "Lichte sneeuw", "Neve fraca", "Słaby śnieg"}},
    {73, 73, "weather-snowy", {"Snow", "Schneefall", "Neige", "Nieve",
        "Neve", "Sneeuw", "Neve", "Śnieg"}},
    {75, 75, "weather-snowy", {"Heavy snow", "Starker Schneefall", "Forte neige", "Nevada fuerte",
        "Neve forte", "Zware sneeuw", "Neve forte", "Intensywny śnieg"}},
    {77, 77, "weather-snowy", {"Snow grains", "Schneegriesel", "Neige en grains", "Cinarra",
        "Neve granulosa", "Motsneeuw", "Neve granular", "Śnieg ziarnisty"}},
    {80, 81, "weather-rainy", {"Showers", "Regenschauer", "Averses", "Chubascos",
        "Rovesci", "Buien", "Aguaceiros", "Przelotny deszcz"}},
    {82, 82, "weather-pouring", {"Heavy showers", "Starke Schauer", "Fortes averses",
        "Chubascos fuertes", "Forti rovesci", "Zware buien", "Aguaceiros fortes", "Ulewa"}},
    {85, 86, "weather-snowy", {"Snow showers", "Schneeschauer", "Averses de neige",
        "Chubascos de nieve", "Rovesci di neve", "Sneeuwbuien", "Aguaceiros de neve",
        "Przelotny śnieg"}},
    {95, 95, "weather-lightning", {"Thunderstorm", "Gewitter", "Orage", "Tormenta",
        "Temporale", "Onweer", "Trovoada", "Burza"}},
    {96, 99, "weather-lightning", {"Thunder and hail", "Gewitter mit Hagel", "Orage de grêle",
        "Tormenta con granizo", "Temporale con grandine", "Onweer met hagel",
        "Trovoada com granizo", "Burza z gradem"}},
    /* clang-format on */
};

static const struct condition *condition_of(int64_t code)
{
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        if (code >= conditions[i].first && code <= conditions[i].last)
            return &conditions[i];
    return NULL;
}

const char *weather_code_icon(int64_t code, bool is_day)
{
    const struct condition *condition = condition_of(code);
    if (!condition)
        return NULL;
    /* The first three icons show a sun. */
    return is_day || code > 2 ? condition->icon
           : code == 2        ? "weather-night-partly-cloudy"
                              : "weather-night";
}

const char *weather_code_description(int64_t code, const char *language)
{
    const struct condition *condition = condition_of(code);
    for (size_t i = 0; condition && i < COUNT_OF(languages); i++)
        if (strncasecmp(language, languages[i], 2) == 0 && !isalpha((unsigned char)language[2]))
            return condition->words[i];
    return condition ? condition->words[0] : NULL;
}
