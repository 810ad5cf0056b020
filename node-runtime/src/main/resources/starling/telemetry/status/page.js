// Polls the node and fills in the page. Whatever comes from the node is only ever set as text.
import {drawChart, drawMap} from './charts.js';

const KEPT_STEPS = 240;
const PATIENCE_MILLIS = 5000;
const POSITION_AXES = [['x', 'y'], ['east', 'north']];
const TONES = {
  ok: 'good', accepted: 'good', starting: 'warn', coasting: 'warn', held: 'warn', unheard: 'warn',
};

const byId = id => document.getElementById(id);
const tone = word => TONES[word] ?? 'bad';
const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

let report = null;
let steps = [];
let next = 0;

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
  document.title = byId('title').textContent = `${report.network} · node ${report.node}`;
  byId('facts').textContent = [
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

function showAxes() {
  const cards = report.axes.map(axis => {
    const {value = null, rate: perSecond = null, sd = null, status = 'starting', sources = 0} = report.estimate?.axes[axis.name] ?? {};
    const now = make('p', 'now', make('b', '', value === null ? '–' : `${rounded(value, sd)} ${axis.unit}`));
    if (value !== null && sd !== null) now.append(make('span', '', `± ${rounded(sd, sd)}`));
    if (value !== null && perSecond) now.append(make('span', '', rate(perSecond, axis.unit)));
    now.append(make('span', `state ${tone(status)}`, `${status}, ${plural(sources, 'source')}`));
    const svg = document.createElementNS(byId('map').querySelector('svg').namespaceURI, 'svg');
    svg.setAttribute('role', 'img');
    svg.setAttribute('aria-label', `Recent estimates of ${axis.name}`);
    return make('section', '', make('h2', '', axis.name), now, svg, make('p', 'key',
      make('span', '', 'Band: ± 2 sd'), make('span', 'swatch-own', 'own'),
      make('span', 'swatch-heard', 'heard'), make('span', 'swatch-rejected', 'held or rejected')));
  });
  byId('axes').replaceChildren(...cards);
  cards.forEach((card, i) => drawChart(card.querySelector('svg'), report.axes[i], steps, report));

  const named = name => report.axes.find(axis => axis.name.toLowerCase() === name)?.name;
  const position = POSITION_AXES.map(pair => pair.map(named)).find(pair => pair.every(Boolean));
  byId('map').hidden = !position;
  const toneOf = id => id === report.node ? 'good' : tone(report.neighbours.find(each => each.node === id)?.state);
  if (position) drawMap(byId('map').querySelector('svg'), position, steps, report, toneOf);
}

function quality(share) {
  if (share === null) return '–';
  const meter = Object.assign(make('meter', ''), {low: 0.5, high: 0.9, optimum: 1, value: share});
  return make('td', '', meter, `${Math.round(100 * share)}%`);
}

function showTables() {
  const signal = report.neighbours.some(each => each.rssi_dbm !== null);
  fillTable('neighbours', ['Node', 'Link', 'Frames', 'Heard', ...signal ? ['dBm'] : []],
    report.neighbours.map(each => [
      each.node, word(each.state), quality(each.quality),
      each.silent_seconds === null ? 'never' : `${span(each.silent_seconds)} ago`,
      ...signal ? [each.rssi_dbm?.toFixed(0) ?? '–'] : []]),
    'This node has no neighbours.');
  fillTable('sensors', ['Sensor', 'Driver', 'Health', 'Faults'],
    report.sensors.map(each => [each.sensor, each.driver, word(each.health), each.faults]),
    'This node has no sensors of its own.');
  fillTable('readings', ['Node', 'Axis', 'Value', 'Verdict', 'Age'],
    report.readings.map(each => [
      report.readings.some(other => other.node === each.node && other.sensor > 1) ? `${each.node} #${each.sensor}` : each.node,
      prose(each.axis), rounded(each.value, report.estimate?.axes[each.axis]?.sd), word(each.verdict),
      span(Math.max(0, (report.estimate?.step ?? 0) - each.step) * report.period_seconds)]),
    'None yet.');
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
}

async function poll() {
  if (!document.hidden) {
    const answered = await refresh().then(() => true, () => false);
    document.querySelector('main').classList.toggle('old', !answered);
    if (answered) {
      showHeader();
      showAxes();
      showTables();
    } else {
      showState('no answer', [['The node does not answer. What is shown is old.', '']]);
    }
  }
  setTimeout(poll, 1000 * Math.min(5, Math.max(1, report?.period_seconds ?? 1)));
}

addEventListener('resize', () => report && showAxes());
poll();
