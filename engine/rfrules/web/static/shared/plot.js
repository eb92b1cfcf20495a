// A chart of limits and transmitters on logarithmic axes. Lines differ in dash as well as colour.

import { evidenceTag, fill, h, svg } from "./dom.js";

const MARGIN = { left: 52, right: 10, top: 8, bottom: 22 };
const HEIGHT = 290;
const STYLES = 6;
const KEY_STEPS = { ArrowLeft: -8, ArrowRight: 8 };
const MOST_NAMED = 40;
const LABEL = { height: 12, perCharacter: 5.8, longest: 22 };

const logScale = ([low, high], from, to) => (value) =>
  from + ((to - from) * Math.log(value / low)) / Math.log(high / low);

const extent = (values, room) =>
  [values.reduce((a, b) => Math.min(a, b)) / room, values.reduce((a, b) => Math.max(a, b)) * room];

const tidy = (value) => {
  const short = Number(value.toPrecision(3));
  return short < 1e-4 || short >= 1e6 ? short.toExponential() : String(short);
};

const frequency = (mhz) =>
  (mhz < 1 ? `${tidy(mhz * 1e3)} kHz` : mhz < 1e3 ? `${tidy(mhz)} MHz` : `${tidy(mhz / 1e3)} GHz`);

function ticks([low, high], most) {
  const decades = Math.log10(high / low);
  const steps = 3 * decades <= most ? [1, 2, 5] : [1];
  const found = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power += Math.ceil(decades / most)) {
    found.push(...steps.map((step) => step * 10 ** power));
  }
  return found.filter((value) => low <= value && value <= high);
}

/** The transmitters with room around them, or else all that the curves cover. */
function ranges({ curves, points }) {
  const segments = curves.flatMap((curve) => curve.segments);
  const across = points.length
    ? extent(points.flatMap((point) => [point.low_mhz, point.high_mhz]), 5)
    : extent(segments.flat().map(([mhz]) => mhz), 1.2);
  const seen = segments.flatMap((segment) => segment.filter((_, index) =>
    (segment[index + 1] ?? segment[index])[0] >= across[0] &&
    (segment[index - 1] ?? segment[index])[0] <= across[1]));
  return [across, extent([...seen.map(([, value]) => value), ...points.map((p) => p.value)], 2)];
}

/** Each radio is named once, at its highest mark that has room for the name on either side. */
function marks(points, x, y, width) {
  const boxes = points.map((p) => [x(p.low_mhz) - 3, x(p.high_mhz) + 3, y(p.value), 4]);
  const free = (left, right, middle) => left >= 0 && right <= width && boxes.every(
    ([l, r, m, half]) => right <= l || left >= r || Math.abs(m - middle) >= half + LABEL.height / 2);
  const named = new Set();
  return points.toSorted((a, b) => b.value - a.value).map((point) => {
    const [low, high, level] = [x(point.low_mhz), x(point.high_mhz), y(point.value)];
    const long = point.radio.length > LABEL.longest;
    const name = long ? `${point.radio.slice(0, LABEL.longest - 1)}…` : point.radio;
    const length = name.length * LABEL.perCharacter;
    const left = named.size < MOST_NAMED && !named.has(point.radio) &&
      [high + 7, low - 7 - length].find((start) => free(start, start + length, level));
    if (left) {
      named.add(point.radio);
      boxes.push([left, left + length, level, LABEL.height / 2]);
    }
    const after = left > high;
    return svg("g", { class: "mark" },
      svg("title", {}, `${point.label}: ${point.measure}`),
      svg("line", { x1: low, x2: high, y1: level, y2: level, "stroke-width": 2 }),
      svg("circle", { cx: x(point.frequency_mhz), cy: level, r: 2.5 }),
      Boolean(left) && svg("text", {
        x: after ? left : left + length, y: level + 4, "text-anchor": after ? "start" : "end",
      }, name));
  });
}

const style = (index) => `curve series-${index % STYLES}`;

/** The height of a drawn curve, which is straight between its points on these axes. */
function heightAt({ segments }, mhz) {
  for (const segment of segments) {
    const next = segment.findIndex(([at]) => at > mhz);
    if (next < 1) continue;
    const [[from, low], [to, high]] = [segment[next - 1], segment[next]];
    return low * (high / low) ** (Math.log(mhz / from) / Math.log(to / from));
  }
  return null;
}

/** A line and a box that follow the pointer, or the left and right arrow keys. */
function addReadout(picture, chart, [low, high], inner) {
  const line = svg("path", { class: "cursor" });
  const box = h("div", { role: "status", hidden: true });
  let place = inner.width / 2;

  function readAt(x) {
    place = Math.max(0, Math.min(inner.width, x));
    const mhz = Number((low * (high / low) ** (place / inner.width)).toPrecision(3));
    const heights = chart.curves.map((curve) => [curve.label, heightAt(curve, mhz)]).filter(([, value]) => value);
    line.setAttribute("d", `M${MARGIN.left + place},${MARGIN.top}v${inner.height}`);
    Object.assign(box, { hidden: false, className: `readout ${place > inner.width / 2 ? "left" : "right"}` });
    fill(box, h("b", {}, frequency(mhz)), !heights.length && h("div", {}, "No curve here"),
      heights.map(([label, value]) => h("div", {}, h("b", {}, `≈ ${tidy(value)} ${chart.unit}`), ` ${label}`)));
  }

  picture.append(line);
  picture.onpointermove = picture.onpointerdown =
    ({ clientX }) => readAt(clientX - picture.getBoundingClientRect().left - MARGIN.left);
  picture.onkeydown = ({ key }) => key in KEY_STEPS ? readAt(place + KEY_STEPS[key]) : undefined;
  picture.onblur = picture.onmouseleave = () => {
    box.hidden = true;
    line.removeAttribute("d");
  };
  return [picture, box];
}

function drawing(chart, width) {
  const inner = {
    width: width - MARGIN.left - MARGIN.right, height: HEIGHT - MARGIN.top - MARGIN.bottom,
  };
  const [across, up] = ranges(chart);
  const [x, y] = [logScale(across, 0, inner.width), logScale(up, inner.height, 0)];
  const [columns, levels] = [ticks(across, inner.width / 60), ticks(up, 9)];
  const path = (segment) => `M${segment.map(([mhz, value]) => `${x(mhz)},${y(value)}`).join("L")}`;
  const label = `${chart.title} against frequency: ${chart.curves.map((c) => c.label).join("; ")}`;
  const picture = svg("svg", { class: "chart", width, height: HEIGHT, tabindex: 0, role: "img", "aria-label": label },
    svg("g", { transform: `translate(${MARGIN.left} ${MARGIN.top})` },
      columns.map((mhz) => [
        svg("path", { class: "rule", d: `M${x(mhz)},0V${inner.height}` }),
        x(mhz) < inner.width - 14 &&
          svg("text", { x: x(mhz), y: inner.height + 15, "text-anchor": "middle" }, frequency(mhz)),
      ]),
      levels.map((value) => [
        svg("path", { class: "rule", d: `M0,${y(value)}H${inner.width}` }),
        svg("text", { x: -6, y: y(value) + 4, "text-anchor": "end" }, tidy(value)),
      ]),
      svg("rect", { class: "frame", ...inner }),
      // An inner svg clips what it holds.
      svg("svg", inner,
        chart.curves.map((curve, index) =>
          svg("path", { class: style(index), d: curve.segments.map(path).join("") })),
        marks(chart.points, x, y, inner.width))));
  return addReadout(picture, chart, across, inner);
}

export function plot(chart) {
  const canvas = h("div", { class: "canvas" });
  let drawn = 0;
  const draw = (width) => {
    if (width && width !== drawn) canvas.replaceChildren(...drawing(chart, (drawn = width)));
  };
  new ResizeObserver(() => draw(canvas.clientWidth)).observe(canvas);
  const key = (sample, ...words) =>
    h("span", { class: "inline" }, svg("svg", { class: "chart", width: 30, height: 10 }, sample),
      h("span", {}, words));
  return h("div", { class: "plot" },
    h("p", { class: "hint" }, [chart.title + (chart.unit && ` in ${chart.unit}`), ...chart.notes].join(". ")),
    canvas,
    h("div", { class: "legend" },
      chart.curves.map((curve, index) => key(svg("path", { class: style(index), d: "M0,5H30" }),
        curve.label, curve.evidence === "unconfirmed" && [" ", evidenceTag(curve.evidence)])),
      chart.points.length > 0 &&
        key(svg("circle", { class: "mark", cx: 15, cy: 5, r: 2.5 }), "A transmitter alone, at its worst frequency")));
}
