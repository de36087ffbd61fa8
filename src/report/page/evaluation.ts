import type { Curve, EvaluationPage } from '../shared/data.js';
import { OUTCOME_MARKS, OUTCOMES } from '../shared/scales.js';
import { percent } from '../shared/words.js';
import { Chart, key, PERCENT_AXIS } from './chart.js';
import { h } from './dom.js';
import { NetworkMap } from './map/network-map.js';
import { backButton, dropdown, frame, legend, section, showPanel, table } from './parts.js';
import { search } from './search.js';

const CHART_HEIGHT = 190;
const DIAGONAL: Curve = [
  [0, 0],
  [1, 1],
];

export function evaluationPage(data: EvaluationPage): HTMLElement {
  const { network, storms, pooled } = data;
  let storm = storms[data.firstStorm];
  const describe = (node: number, { probabilities, outcomes } = storm): string[] => [
    percent(probabilities[node]),
    OUTCOMES[outcomes[node]],
  ];
  const map = new NetworkMap(network, {
    label: 'Hits, misses and false alarms',
    describe: (node) => describe(node).join(', '),
    onPick: showNode,
  });
  const stormChoice = dropdown(
    'Storm',
    storms.map(({ event }) => `Storm ${event}`),
    showStorm,
  );
  const details = h('div');

  const reliability = new Chart(CHART_HEIGHT, () => ({
    description: 'Reliability curve',
    x: { ...PERCENT_AXIS, title: 'forecast probability' },
    y: { ...PERCENT_AXIS, title: 'share that flooded' },
    traces: [
      { className: 'now', points: DIAGONAL },
      { className: 'storm line', points: storm.reliability, hasDots: true },
      { className: 'rain line', points: pooled.reliability, hasDots: true },
    ],
  }));
  const precision = new Chart(CHART_HEIGHT, () => ({
    description: 'Precision-recall curve',
    x: { ...PERCENT_AXIS, title: 'floods warned of (recall)' },
    y: { ...PERCENT_AXIS, title: 'warnings that were right (precision)' },
    traces: [
      { className: 'storm line', points: storm.precisionByRecall },
      { className: 'rain line', points: pooled.precisionByRecall },
    ],
  }));

  function showStorm(index: number): void {
    storm = storms[index];
    stormChoice.selectedIndex = index;
    const markOf = OUTCOMES.map((outcome) =>
      OUTCOME_MARKS.findIndex(({ label }) => label === outcome),
    );
    const classes = Int8Array.from(storm.outcomes, (outcome) => markOf[outcome]);
    map.setMarks(OUTCOME_MARKS, classes, legend(`Storm ${storm.event}`, OUTCOME_MARKS, classes));
    reliability.draw();
    precision.draw();
  }

  function showNode(node?: number): void {
    map.select(node === undefined ? undefined : { node });
    if (node === undefined) return showPanel(details);
    const rows = storms.map((own) => [own.event, ...describe(node, own)]);
    showPanel(
      details,
      backButton(() => showNode()),
      section(
        network.ids[node],
        table([['Storm', 'Probability', 'Outcome'], ...rows], (row) => () => showStorm(row)),
      ),
    );
  }

  showStorm(data.firstStorm);
  const goToNode = (node: number): void => {
    map.goTo([node]);
    showNode(node);
  };
  return frame(
    data,
    'evaluation against flood records',
    [h('div', { class: 'controls' }, stormChoice), map.element],
    [
      search(network.ids, goToNode),
      details,
      data.waterScores && section('Volumes and levels', table(data.waterScores)),
      section(
        'Reliability',
        key([
          ['rain line', 'all storms'],
          ['storm line', 'this storm'],
          ['now', 'ideal'],
        ]),
        reliability.element,
      ),
      section('Precision and recall', precision.element),
      section(
        'Scores',
        table(data.scores, (row) => (row < storms.length ? () => showStorm(row) : undefined)),
      ),
    ],
  );
}
