// Polls the node and fills in the page. Whatever comes from the node is only ever set as text.
import {drawChart, drawMap, drawTrend} from './charts.js';

const KEPT_STEPS = 240;
const PATIENCE_MILLIS = 5000;
const POSITION_AXES = [['x', 'y'], ['east', 'north']];
const TONES = {
  ok: 'good', accepted: 'good', starting: 'warn', coasting: 'warn', held: 'warn', unheard: 'warn',
  alone: 'good', filled: 'warn', absent: 'warn',
  self: 'good', relayed: 'good', clear: 'good', pending: 'warn', unknown: 'warn',
};

const byId = id => document.getElementById(id);
const tone = word => TONES[word] ?? 'bad';
const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

let report = null;
let steps = [];
let next = 0;
let chosenSpan = '';
let trend = null;

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

function span(seconds) {
  const [size, unit] = [[86400, 'days'], [3600, 'h'], [60, 'min']].find(([each]) => seconds >= 2 * each) ?? [1, 's'];
  return `${Math.round(seconds / size)} ${unit}`;
}

// To the second digit of a standard deviation.
function rounded(value, sd) {
  if (value === null) return '–';
  if (!(sd > 1e-9) || Math.abs(value) >= 1e12) return String(Number(value.toPrecision(6)));
  return value.toFixed(Math.max(0, 1 - Math.floor(Math.log10(sd))));
}

function rate(perSecond, unit) {
  const [size, time] = report.period_seconds >= 60 ? [3600, 'h'] : report.period_seconds >= 5 ? [60, 'min'] : [1, 's'];
  return `${perSecond > 0 ? '+' : ''}${Number((perSecond * size).toPrecision(2))} ${unit ? `${unit}/` : 'per '}${time}`;
}

const word = text => make('td', tone(text), text);
const prose = (text, kind = '') => make('td', `prose ${kind}`, text);

function fillTable(id, headings, rows, ifNone) {
  const cell = content => content instanceof HTMLTableCellElement ? content : make('td', '', content);
  byId(id).replaceChildren(!rows.length ? make('p', 'none', ifNone) : make('table', '',
    make('tr', '', ...headings.map(heading => make('th', '', heading))),
    ...rows.map(row => make('tr', '', ...row.map(cell)))));
}

function showHeader() {
  const {estimate, recorder, mqtt} = report, status = estimate?.status ?? 'starting';
  document.title = byId('title').textContent = `${report.network} · ${report.name || `node ${report.node}`}`;
  byId('facts').textContent = [
    report.name && `node ${report.node}`,
    estimate && plural(estimate.sources, 'source'),
    estimate && new Date(estimate.time).toLocaleString() + (estimate.time_sure ? '' : ' (clock not synchronised)'),
    estimate?.unproven && 'unproven: it may rest on replayed frames',
    `${report.estimator} every ${report.period_seconds} s`,
    `up ${span(report.uptime_seconds)}`,
    recorder && (recorder.problem ? 'not recording' : 'recording'),
    mqtt && (mqtt.connected ? 'MQTT connected' : `MQTT: ${plural(mqtt.waiting_steps, 'step')} waiting`),
  ].filter(Boolean).join(' · ');
  showState(status, report.problem_details.map(each =>
    [each.text, `${each.code} · since ${new Date(each.since).toLocaleString()}`]));
}

// Unchanged text is left alone, so that a screen reader does not repeat it.
function showState(status, problems) {
  if (byId('status').textContent !== status) byId('status').textContent = status;
  byId('status').className = `badge ${tone(status)}`;
  if (byId('problems').textContent !== problems.flat().join('')) {
    byId('problems').replaceChildren(...problems.map(([text, note]) => make('p', '', text, make('small', '', note))));
  }
}

function key(axis) {
  if (trend) {
    const all = trend.buckets.map(bucket => bucket.axes[axis.name]).filter(range => range.mean !== null);
    const shown = value => `${Number(value.toPrecision(4))} ${axis.unit}`;
    return make('p', 'key', !all.length ? 'Nothing yet.' : axis.angle ? `Means of ${span(trend.bucket_seconds)}`
      : `Min ${shown(Math.min(...all.map(range => range.min)))}, max ${shown(Math.max(...all.map(range => range.max)))}. `
        + `Band: least to greatest in each ${span(trend.bucket_seconds)}.`);
  }
  return make('p', 'key', make('span', '', 'Band: ± 2 sd'), make('span', 'swatch-own', 'own'),
    axis.local ? make('span', '', 'Dashed: expected') : make('span', 'swatch-heard', 'heard'), make('span', 'swatch-rejected', 'held or rejected'));
}

function showAxes() {
  const cards = report.axes.map(axis => {
    const {value = null, rate: perSecond = null, sd = null, status = 'starting', sources = 0, expected = null} = report.estimate?.axes[axis.name] ?? {};
    const now = make('p', 'now', make('b', '', value === null ? '–' : `${rounded(value, sd)} ${axis.unit}`));
    if (value !== null && sd !== null) now.append(make('span', '', `± ${rounded(sd, sd)}, plus calibration error`));
    if (value !== null && perSecond) now.append(make('span', '', rate(perSecond, axis.unit)));
    if (expected !== null) now.append(make('span', '', `expected ${rounded(expected, sd)}`));
    now.append(make('span', `state ${tone(status)}`, `${status}, ${plural(sources, 'source')}`));
    const svg = document.createElementNS(byId('map').querySelector('svg').namespaceURI, 'svg');
    svg.setAttribute('role', 'img');
    svg.setAttribute('aria-label', `Recent estimates of ${axis.name}`);
    return make('section', '', make('h2', '', axis.name, axis.local ? make('small', '', ' at this place') : ''), now, svg, key(axis));
  });
  byId('axes').replaceChildren(...cards);
  cards.forEach((card, i) => trend
    ? drawTrend(card.querySelector('svg'), report.axes[i], trend, report)
    : drawChart(card.querySelector('svg'), report.axes[i], steps, report));

  const named = name => report.axes.find(axis => axis.name.toLowerCase() === name)?.name;
  const position = POSITION_AXES.map(pair => pair.map(named)).find(pair => pair.every(Boolean));
  byId('map').hidden = !position;
  const toneOf = id => id === report.node ? 'good' : tone(report.neighbours.find(each => each.node === id)?.state);
  if (position) drawMap(byId('map').querySelector('svg'), position, steps, report, toneOf);
}

function link(member) {
  const parts = [make('b', tone(member.link), member.link === 'self' ? 'this node' : member.link)];
  if (member.link === 'ok') parts.push(` ${Math.round(100 * member.quality)}% of frames`);
  if (member.link === 'ok' && member.rssi_dbm !== null) parts.push(`, ${member.rssi_dbm.toFixed(0)} dBm`);
  return make('div', 'link', ...parts);
}

function lastValue(each, member) {
  const several = member.values.some(other => other.axis === each.axis && other.sensor !== each.sensor);
  const number = each.value === null ? '–' : Number(each.value.toPrecision(each.value ** 2 < 1e8 ? 4 : 8));
  const used = each.verdict === 'accepted' || each.verdict === 'released';
  const lags = each.age_seconds > member.age_seconds + Math.max(60, 20 * report.period_seconds);
  return make('span', '', make('small', '', `${each.axis}${several ? ` #${each.sensor}` : ''} `),
    `${number} ${report.axes.find(axis => axis.name === each.axis)?.unit ?? ''}`,
    used ? '' : make('small', tone(each.verdict), ` ${each.verdict}`),
    lags ? make('small', 'warn', ` ${span(each.age_seconds)} old`) : '');
}

function showFleet() {
  byId('fleet').replaceChildren(...report.fleet.map(member => make('div', `member ${member.link}`,
    make('div', 'who', make('b', '', member.name || `Node ${member.node}`), make('small', '', member.name && ` node ${member.node}`)),
    make('div', 'values', ...member.values.map(each => lastValue(each, member))),
    link(member),
    make('div', 'age', member.age_seconds === null ? '' : `${span(member.age_seconds)} ago`),
    ...member.problems.map(each => make('div', 'wrong bad', each.text)))));
}

function showTables() {
  byId('alerting').hidden = !report.alerts.length;
  fillTable('alerts', ['Alert', 'State'], report.alerts.map(each => [prose(each.name), word(each.state)]), '');
  fillTable('sensors', ['Sensor', 'Driver', 'Health', 'Faults'],
    report.sensors.map(each => [each.sensor, each.driver, word(each.health), each.faults]),
    'This node has no sensors of its own.');
  fillTable('events', ['Time', 'Event'],
    report.events.slice(0, 8).map(each => [
      new Date(each.time).toLocaleString([], {month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', hour12: false}),
      prose(each.text, each.warning ? 'warn' : '')]),
    'None yet.');
  byId('counters').replaceChildren(...Object.entries(report.counters).filter(([, count]) => count).map(
    ([name, count]) => make('div', '', make('dt', '', name.replaceAll('_', ' ')), make('dd', '', count.toLocaleString()))));
}

async function get(address) {
  const response = await fetch(address, {signal: AbortSignal.timeout(PATIENCE_MILLIS)});
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

async function refresh() {
  const fresh = await get('status.json');
  if (fresh.boot !== report?.boot || fresh.node !== report.node || fresh.uptime_seconds < report.uptime_seconds) {
    [steps, next] = [[], 0];
  }
  report = fresh;
  for (let more = true; more;) {
    const history = await get(`history.json?from=${next}`);
    const joinsUp = history.next - history.steps.length === next;
    steps = [...joinsUp ? steps : [], ...history.steps].slice(-KEPT_STEPS);
    ({next, more} = history);
  }
  await refreshTrend();
}

async function refreshTrend() {
  const asked = chosenSpan, answer = asked ? await get(`history.json?span=${asked}`) : null;
  if (asked === chosenSpan) trend = answer;
}

async function choose(button) {
  chosenSpan = button.dataset.span;
  byId('spans').querySelectorAll('button').forEach(each => each.setAttribute('aria-pressed', each === button));
  byId('download').href = `history.csv?span=${chosenSpan || 'hour'}`;
  // A failure shows at the next poll.
  await refreshTrend().then(() => report && showAxes(), () => {});
}

async function poll() {
  if (!document.hidden) {
    const answered = await refresh().then(() => true, () => false);
    document.querySelector('main').classList.toggle('old', !answered);
    if (answered) {
      showHeader();
      showAxes();
      showFleet();
      showTables();
    } else {
      showState('no answer', [['The node does not answer. What is shown is old.', '']]);
    }
  }
  setTimeout(poll, 1000 * Math.min(5, Math.max(1, report?.period_seconds ?? 1)));
}

byId('spans').querySelectorAll('button').forEach(button => button.addEventListener('click', () => choose(button)));
addEventListener('resize', () => report && showAxes());
poll();
