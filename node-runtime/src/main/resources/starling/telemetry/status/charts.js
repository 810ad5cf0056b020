// Draws the charts and the map as SVG, at the size that the page gives them.

const MARGIN = {top: 8, right: 10, bottom: 20};
const LETTER_WIDTH = 7;
const SIGHTING_STEPS = 10;

function add(svg, tag, attributes, text = '') {
  const element = document.createElementNS(svg.namespaceURI, tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.textContent = text;
  svg.append(element);
}

const path = (svg, kind, d) => add(svg, 'path', {class: kind, d});
const point = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
const line = points => `M${points.join('L')}h0`;
const dots = points => points.map(at => `M${at}h0`).join('');
const scale = (low, high, from, to) => value => from + (value - low) / (high - low) * (to - from);

// Round values from low to high, about so many, each with its label.
function ticks(low, high, count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const gap = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.99);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(gap) + 1e-9)));
  const first = Math.ceil(low / gap);
  return Array.from({length: Math.min(Math.floor(high / gap) - first + 1, 30)}, (_, i) => {
    const value = (first + i) * gap;
    return {value, label: value.toFixed(decimals)};
  });
}

function extent(values) {
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  const pad = Math.max((high - low) * 0.06, Math.abs(high) * 1e-9) + (high > low ? 0 : 0.5);
  return [low - pad, high + pad];
}

// The stretches of steps that have a number. An angle's stretch also ends where it wraps.
function stretches(steps, valueOf, wraps) {
  const all = [[]];
  let last = null;
  for (const step of steps) {
    const value = valueOf(step);
    if (value === null || (wraps && last !== null && Math.abs(value - last) > 180)) all.push([]);
    if (value !== null) all.at(-1).push(step);
    last = value;
  }
  return all.filter(stretch => stretch.length);
}

function drawGrid(svg, xTicks, yTicks, x, y, left) {
  const right = svg.clientWidth - MARGIN.right, bottom = svg.clientHeight - MARGIN.bottom;
  for (const {value, label} of yTicks) {
    path(svg, 'grid', `M${point(left, y(value))}H${right}`);
    add(svg, 'text', {x: left - 6, y: y(value) + 4, 'text-anchor': 'end'}, label);
  }
  for (const {value, label} of xTicks) {
    path(svg, 'grid', `M${point(x(value), MARGIN.top)}V${bottom}`);
    const anchor = x(value) + label.length * LETTER_WIDTH / 2 > svg.clientWidth ? 'end' : 'middle';
    add(svg, 'text', {x: x(value), y: bottom + 15, 'text-anchor': anchor}, label);
  }
}

const leftMargin = yTicks => 10 + LETTER_WIDTH * Math.max(3, ...yTicks.map(tick => tick.label.length));

function timeTicks(seconds, width) {
  const [size, unit] = seconds > 259200 ? [86400, 'd'] : seconds > 10800 ? [3600, 'h'] : seconds > 300 ? [60, 'min'] : [1, 's'];
  return ticks(0, seconds / size, Math.max(4, width / 90)).map(({value, label}) =>
    ({value: -value * size, label: value ? `−${label} ${unit}` : 'now'}));
}

// One axis against time: the band of two standard deviations, the readings, and the estimate.
export function drawChart(svg, axis, steps, report) {
  svg.replaceChildren();
  const on = step => step.axes[axis.name], reach = step => 2 * (on(step).sd ?? 0);
  // Steps are placed by their order, since their numbers jump when network time does.
  const ago = new Map(steps.map((step, i) => [step, (i + 1 - steps.length) * report.period_seconds]));
  const readings = steps.flatMap(step => step.readings
    .filter(reading => reading.axis === axis.name && reading.value !== null)
    .filter(reading => !axis.local || reading.node === report.node)
    .map(reading => ({
      time: ago.get(step) + (reading.step - step.step) * report.period_seconds,
      value: axis.angle ? (reading.value % 360 + 360) % 360 : reading.value,
      kind: reading.verdict !== 'accepted' ? 'rejected' : reading.node === report.node ? 'own' : 'heard',
    })));
  const parts = stretches(steps, step => on(step).value, axis.angle);
  // Spikes and the wide band of a start would flatten the rest, so they are drawn at the edge.
  const values = [...parts.flat().map(step => on(step).value),
    ...parts.flat().slice(-1).flatMap(step => [on(step).value - reach(step), on(step).value + reach(step)]),
    ...readings.filter(reading => reading.kind !== 'rejected').map(reading => reading.value)];
  if (!values.length) return;

  const [low, high] = extent(values), yTicks = ticks(low, high, 5), left = leftMargin(yTicks);
  const seconds = Math.max(steps.length - 1, 10) * report.period_seconds;
  const x = scale(-seconds, 0, left, svg.clientWidth - MARGIN.right);
  const y = scale(low, high, svg.clientHeight - MARGIN.bottom, MARGIN.top);
  const at = (time, value) => point(x(Math.max(time, -seconds)), y(Math.min(high, Math.max(low, value))));
  const edge = (part, sign) => part.map(step => at(ago.get(step), on(step).value + sign * reach(step)));
  drawGrid(svg, timeTicks(seconds, svg.clientWidth), yTicks, x, y, left);
  for (const kind of ['heard', 'own', 'rejected']) {
    path(svg, kind, dots(readings.filter(each => each.kind === kind).map(each => at(each.time, each.value))));
  }
  path(svg, 'band', parts.map(part => line([...edge(part, 1), ...edge(part, -1).reverse()]) + 'Z').join(''));
  path(svg, 'expected', stretches(steps, step => on(step).expected).map(
    part => line(part.map(step => at(ago.get(step), on(step).expected)))).join(''));
  path(svg, 'estimate', parts.map(part => line(edge(part, 0))).join(''));
}

// The semi-axes and tilt of the ellipse of one standard deviation.
function ellipse(sdX, sdY, correlation) {
  const mean = (sdX ** 2 + sdY ** 2) / 2, half = (sdX ** 2 - sdY ** 2) / 2, cross = correlation * sdX * sdY;
  const spread = Math.hypot(half, cross);
  return {major: Math.sqrt(mean + spread), minor: Math.sqrt(Math.max(0, mean - spread)), degrees: Math.atan2(cross, half) * 90 / Math.PI};
}

// Each recent range as a circle on the target's level, and each bearing as a ray.
function drawSightings(svg, report, x, y, perPixel) {
  const offset = report.estimate?.extras.range_offset ?? 0;
  for (const from of report.anchors) {
    const reading = report.readings.find(each => each.node === from.node && each.sensor === from.sensor);
    if (!reading || reading.value === null || report.estimate?.step - reading.step > SIGHTING_STEPS) continue;
    const kind = `sighting ${reading.verdict === 'accepted' ? '' : 'left-out'}`;
    if (reading.axis === 'range') {
      const radius = Math.sqrt(Math.max(0, (reading.value - offset) ** 2 - from.height ** 2));
      add(svg, 'circle', {cx: x(from.x), cy: y(from.y), r: radius / perPixel, class: kind});
    } else {
      const angle = reading.value * Math.PI / 180, length = svg.clientWidth + svg.clientHeight;
      path(svg, kind, `M${point(x(from.x), y(from.y))}l${point(length * Math.cos(angle), -length * Math.sin(angle))}`);
    }
  }
}

// One axis over an hour, a day or a week: each bucket's mean, and the band from its least to its greatest.
export function drawTrend(svg, axis, trend, report) {
  svg.replaceChildren();
  const on = bucket => bucket.axes[axis.name];
  const ago = bucket => (Date.parse(bucket.time) - Date.parse(trend.buckets.at(-1).time)) / 1000;
  // A bucket is missing where the node was off, and between steps that are longer than a bucket.
  const longestGap = trend.bucket_seconds * Math.ceil(report.period_seconds / trend.bucket_seconds);
  const withGaps = trend.buckets.flatMap((bucket, i) =>
    i && ago(bucket) - ago(trend.buckets[i - 1]) > longestGap ? [null, bucket] : [bucket]);
  const parts = stretches(withGaps, bucket => bucket && on(bucket).mean, axis.angle);
  const edges = axis.angle ? ['mean'] : ['min', 'max'];
  if (!parts.length) return;

  const [low, high] = extent(parts.flat().flatMap(bucket => edges.map(edge => on(bucket)[edge])));
  const yTicks = ticks(low, high, 5), left = leftMargin(yTicks);
  const x = scale(-trend.seconds, 0, left, svg.clientWidth - MARGIN.right);
  const y = scale(low, high, svg.clientHeight - MARGIN.bottom, MARGIN.top);
  const along = (part, edge) => part.map(bucket => point(x(ago(bucket)), y(on(bucket)[edge])));
  drawGrid(svg, timeTicks(trend.seconds, svg.clientWidth), yTicks, x, y, left);
  if (!axis.angle) {
    path(svg, 'band', parts.map(part => line([...along(part, 'max'), ...along(part, 'min').reverse()]) + 'Z').join(''));
  }
  path(svg, 'estimate', parts.map(part => line(along(part, 'mean'))).join(''));
}

// The track among the nodes, to one scale in both directions.
export function drawMap(svg, [east, north], steps, report, toneOf) {
  svg.replaceChildren();
  const parts = stretches(steps, step => step.axes[north].value === null ? null : step.axes[east].value);
  const place = step => ({x: step.axes[east].value, y: step.axes[north].value});
  const all = [...parts.flat().map(place), ...report.places];
  if (!all.length) return;

  const [x0, x1] = extent(all.map(each => each.x)), [y0, y1] = extent(all.map(each => each.y));
  const left = leftMargin(ticks(y0, y1, 6)) + LETTER_WIDTH;
  const width = svg.clientWidth - left - MARGIN.right, height = svg.clientHeight - MARGIN.top - MARGIN.bottom;
  const perPixel = Math.max((x1 - x0) / (width - 30), (y1 - y0) / height);
  const around = (a, b, pixels) => [-1, 1].map(side => (a + b + side * perPixel * pixels) / 2);
  const xs = around(x0, x1, width), ys = around(y0, y1, height);
  const x = scale(...xs, left, left + width), y = scale(...ys, MARGIN.top + height, MARGIN.top);
  const at = step => point(x(place(step).x), y(place(step).y));
  drawGrid(svg, ticks(...xs, width / 55), ticks(...ys, height / 55), x, y, left);
  drawSightings(svg, report, x, y, perPixel);
  path(svg, 'estimate', parts.map(part => line(part.map(at))).join(''));
  for (const node of report.places) {
    add(svg, 'rect', {x: x(node.x) - 5, y: y(node.y) - 5, width: 10, height: 10, class: toneOf(node.node)});
    add(svg, 'text', {x: x(node.x) + 9, y: y(node.y) + 4}, node.node + (node.node === report.node ? ' (this)' : ''));
  }
  const last = steps.at(-1);
  if (last && parts.at(-1)?.at(-1) === last) {
    const [sdX, sdY] = [east, north].map(axis => last.axes[axis].sd ?? 0);
    const [cx, cy] = [x(place(last).x), y(place(last).y)];
    const {major, minor, degrees} = ellipse(sdX, sdY, last.extras.xy_correlation ?? 0);
    add(svg, 'ellipse', {
      cx, cy, rx: 2 * major / perPixel, ry: 2 * minor / perPixel, transform: `rotate(${-degrees} ${cx} ${cy})`, class: 'band',
    });
    path(svg, 'here', dots([at(last)]));
  }
}
