/** Made-up data for the gallery, so that showing a template fetches nothing. */
import { DAY_MS, formatLocal, instantNow, wallNow } from "../../core/time.js";

const HOUR_MS = 3_600_000;

function calendar() {
  const hour = Math.floor(wallNow() / HOUR_MS) * HOUR_MS;
  const today = Math.floor(hour / DAY_MS) * DAY_MS;
  const stamp = (/** @type {number} */ wall) => `${formatLocal(wall).replace(/[-:]/g, "")}00`;
  const titles = ["Team meeting", "Design review", "Lunch and learn", "Open house", "Choir", "Workshop", "Book club"];
  const later = [1, 1.15, 2, 4, 6, 9, -3, -8, -12].map(
    (days) => today + Math.round((days * DAY_MS) / HOUR_MS + 10) * HOUR_MS,
  );
  const events = [hour, hour + 2 * HOUR_MS, ...later].flatMap((start, index) => [
    "BEGIN:VEVENT",
    `UID:${index}`,
    `DTSTART:${stamp(start)}`,
    `DTEND:${stamp(start + HOUR_MS)}`,
    `SUMMARY:${titles[index % titles.length]}`,
    "END:VEVENT",
  ]);
  return ["BEGIN:VCALENDAR", "VERSION:2.0", ...events, "END:VCALENDAR", ""].join("\r\n");
}

function forecast() {
  const hour = Math.floor(instantNow() / HOUR_MS) * 3600;
  const hours = [...Array(48).keys()];
  const days = [...Array(7).keys()];
  return JSON.stringify({
    utc_offset_seconds: Math.round((wallNow() - instantNow()) / 1000),
    current: {
      time: hour,
      temperature_2m: 18,
      apparent_temperature: 17,
      relative_humidity_2m: 56,
      wind_speed_10m: 12,
      wind_direction_10m: 240,
      weather_code: 2,
      is_day: 1,
    },
    hourly: {
      time: hours.map((index) => hour + 3600 * index),
      temperature_2m: hours.map((index) => 15 + 5 * Math.cos((index - 3) / 3.8)),
      precipitation_probability: hours.map((index) => Math.max(0, 60 - 15 * Math.abs(index - 9))),
      weather_code: hours.map((index) => (Math.abs(index - 9) < 3 ? 61 : 2)),
    },
    daily: {
      time: days.map((index) => formatLocal(wallNow() + index * DAY_MS).slice(0, 10)),
      temperature_2m_max: [20, 18, 16, 19, 22, 24, 21],
      temperature_2m_min: [10, 11, 9, 8, 12, 14, 13],
      precipitation_probability_max: [60, 30, 80, 10, 0, 0, 20],
      weather_code: [2, 3, 63, 2, 0, 0, 1],
    },
  });
}

function feed() {
  const titles = [
    "Library extends its opening hours",
    "New cycle path opens by the river",
    "Farmers' market returns on Saturday",
    "Volunteers plant 300 trees",
  ];
  const items = titles.map(
    (title) => `<item><title>${title}</title><description>A line or two from the story.</description></item>`,
  );
  return `<rss version="2.0"><channel><title>Town news</title>${items.join("")}</channel></rss>`;
}

const MENU = `Dish,Diet,Price
Tomato soup,Vegan,4.50
Mushroom pie,Vegetarian,7.00
Fish and chips,,9.50
Green salad,Vegan,5.00
Apple crumble,Vegetarian,3.80
`;

/** A landscape, as the slideshow has no data to stand in for its pictures. */
function landscape() {
  const canvas = Object.assign(document.createElement("canvas"), { width: 600, height: 400 });
  const context = canvas.getContext("2d");
  if (context) {
    const sky = context.createLinearGradient(0, 0, 0, 300);
    sky.addColorStop(0, "#fff");
    sky.addColorStop(1, "#f4a06a");
    /** @type {[CanvasGradient | string, string][]} */
    const layers = [
      [sky, "M0 0h600v400H0z"],
      ["#d22", "M420 90a55 55 0 1 0 1 0z"],
      ["#999", "M0 270l130-130 110 110 70-50 120 90 170-110v220H0z"],
      ["#333", "M0 330l110-50 170 60 150-60 170 60v60H0z"],
    ];
    for (const [fill, path] of layers) {
      context.fillStyle = fill;
      context.fill(new Path2D(path));
    }
  }
  return canvas.toDataURL("image/jpeg", 0.7);
}

/**
 * A layout that shows what a template looks like.
 * @param {string} template
 */
export function sampleOf(template) {
  const filled = (/** @type {string} */ source, /** @type {string} */ content, settings = {}) => ({
    template,
    settings,
    sources: { [source]: { content } },
  });
  switch (template) {
    case "weather":
      return filled("weather", forecast(), { place: "Springfield" });
    case "agenda":
    case "month":
      return filled("calendar", calendar());
    case "room":
      return filled("calendar", calendar(), { name: "Aurora" });
    case "news":
      return filled("news", feed());
    case "table":
      return filled("table", MENU, { title: "Lunch menu" });
    case "photos":
      return { type: "image", src: landscape(), fit: "cover" };
    default:
      return { type: "text", text: template, size: "fit", align: "center", padding: "10vmin" };
  }
}
