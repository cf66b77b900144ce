// The charts. Each is drawn once from the server's specification, and then only given new lines.

import { byId, dayNumber, make, options } from "./elements.js";
import { addReadout } from "./readout.js";

const ERRORS_ONLY = 1; // Vega would warn of each band that is not there yet
const OPTIONS = { renderer: "svg", actions: false, defaultStyle: false, logLevel: ERRORS_ONLY };
const LOG_RANGE = 1e5;
const MOST_STRETCHES = 600; // about one for each pixel
const CHART_FONT_SIZE = 12; // a chart is enlarged until that matches the page's

/** Builds them, and gives the function that shows some scenarios' lines in them. */
export function buildCharts(study, change) {
  const panels = study.opening.charts.map((_, index) =>
    panel(study, (name) => change(({ charts }) => ({ charts: charts.with(index, name) }))),
  );
  byId("charts").append(...panels.map(({ element }) => element));
  byId("charts").dataset.count = panels.length;

  return async (view, specs, series) => {
    const [start, first, last] = [study.start, view.from, view.until].map(dayNumber);
    const x = Array.from({ length: last - first + 1 }, (_, day) => first + day);
    const inView = (values) => values.slice(first - start, last - start + 1);
    for (const [index, { show }] of panels.entries()) {
      const name = view.charts[index];
      const lines = series.map((each) => record(each, name, x, inView)).reverse();
      await show(name, specs[index], specs[index].usermeta.isLog ? onLogScale(lines) : lines);
    }
  };
}

/** Only the scenario on the levers has a band, or the bands would hide each other. */
function record({ look, answer }, name, x, inView) {
  const { y, lower = [], upper = [] } = answer.lines[name];
  const band = (end) => (look === 0 ? inView(end) : []);
  return { series: String(look), x, y: inView(y), lower: band(lower), upper: band(upper) };
}

function onLogScale(lines) {
  const floor = lines.flatMap(({ y }) => y).reduce((a, b) => Math.max(a, b), 0) / LOG_RANGE;
  const above = (values) => values.map((value) => (value > floor ? value : null));
  return lines.map((line) => {
    const upper = above(line.upper);
    const lower = line.lower.map((value, day) => upper[day] && Math.max(value, floor));
    return { ...line, y: above(line.y), lower, upper };
  });
}

/** Of a long line, only the lowest and highest days of each stretch are drawn, so peaks survive. */
function thinned(line) {
  const { x, y, lower, upper } = line;
  if (x.length <= 2 * MOST_STRETCHES) return line;
  const length = Math.ceil(x.length / MOST_STRETCHES);
  const kept = new Set([0, x.length - 1]);
  for (const [values, sign] of [[y, -1], [y, 1], [lower, -1], [upper, 1]]) {
    for (let first = 0; first < values.length; first += length) {
      let best = first;
      for (let day = first; day < Math.min(first + length, values.length); day++) {
        if (sign * values[day] > sign * values[best]) best = day;
      }
      kept.add(best);
    }
  }
  const days = [...kept].sort((a, b) => a - b);
  const at = (values) => (values.length ? days.map((day) => values[day]) : []);
  return { ...line, x: at(x), y: at(y), lower: at(lower), upper: at(upper) };
}

function panel(study, choose) {
  const select = make("select", {}, ...options(study.charts));
  select.ariaLabel = "What this chart shows";
  select.onchange = () => choose(select.value);
  const key = make("small", { className: "points" });
  const drawing = make("div", { ariaHidden: true });
  const box = make("div", { className: "chart", role: "group", tabIndex: 0 }, drawing);
  const element = make("figure", {}, make("figcaption", {}, select, key), box);
  const zoom = () => parseFloat(getComputedStyle(box).fontSize) / CHART_FONT_SIZE;
  const size = () => ({ width: box.clientWidth / zoom(), height: box.clientHeight / zoom() });
  const showReadout = addReadout(study, box, zoom);
  let drawn;

  new ResizeObserver(() => {
    const { width, height } = size();
    drawn?.view.width(width).height(height).runAsync();
  }).observe(box);

  async function show(name, spec, lines) {
    const few = lines.map(thinned);
    select.value = name;
    element.dataset.chart = name;
    box.ariaLabel = `${select.selectedOptions[0].text}, by day. The arrow keys read it out.`;
    key.textContent = key.title = spec.usermeta.data;
    if (drawn?.spec !== spec) {
      drawn?.finalize();
      drawn = undefined;
      const autosize = { ...spec.autosize, resize: true };
      const whole = { ...structuredClone(spec), ...size(), autosize, datasets: { lines: few } };
      const { view, finalize } = await vegaEmbed(drawing, whole, OPTIONS);
      drawn = { spec, view, finalize };
    }
    const order = lines.map(({ series }) => series).join();
    // Vega draws a new series over the old ones, whatever its place, unless all of them are new.
    if (drawn.order !== order) await drawn.view.data("lines", []).runAsync();
    drawn.order = order;
    const { width, height } = size();
    await drawn.view.data("lines", few).width(width).height(height).runAsync();
    showReadout({ view: drawn.view, lines, isPercent: spec.usermeta.isPercent });
  }
  return { element, show };
}
