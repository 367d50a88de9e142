import { describe } from '../../base/errors';
import { checkFormat, demand } from '../../base/formats';
import * as map from '../../handle/functions';
import { type HistoryState, SHARED, type Step } from './state';
import { rules } from './trees';

const holds: (condition: boolean, problem: string) => asserts condition = (condition, problem) =>
  demand(condition, 'history', problem);

function verifySettings({ limit, groupWithin, branches, open, skipped = [] }: HistoryState): void {
  holds(limit === null || (Number.isInteger(limit) && limit >= 0), `its limit is ${describe(limit)}`);
  const isSpan = groupWithin === null || (typeof groupWithin === 'number' && groupWithin >= 0);
  holds(isSpan, `its groupWithin is ${describe(groupWithin)}`);
  holds(typeof branches === 'boolean', `its branches is ${describe(branches)}`);
  holds(open === null || open?.group !== undefined, `its open group is ${describe(open)}`);
  holds(Array.isArray(skipped) && skipped.every(Number.isInteger), `its skipped steps are ${describe(skipped)}`);
}

function verifySteps(history: HistoryState): void {
  const oldest = map.first(rules, history.steps)?.key;
  map.forEach(rules, history.steps, (step, id) => {
    holds(Number.isInteger(id) && id < history.nextId, `a revision has the id ${describe(id)}`);
    const { parent, time, label, changes = [] } = Object(step) as Step;
    const isStep = (time === null || Number.isFinite(time)) && (label === null || typeof label === 'string');
    holds(isStep, `revision ${id} is ${describe(step)}`);
    holds(Array.isArray(changes) && changes.every(Array.isArray), `revision ${id} has damaged changes`);
    if (id === oldest) return;
    const hasParent = typeof parent === 'number' && parent < id && map.has(rules, history.steps, parent);
    holds(hasParent, `revision ${id} has lost its parent`);
    holds(!history.branches || map.has(rules, history.forks, [parent, id]), `no fork leads to revision ${id}`);
  });
  const expected = history.branches ? map.size(rules, history.steps) - 1 : 0;
  holds(map.size(rules, history.forks) === expected, 'a fork leads to no revision');
}

function verifyLine(history: HistoryState): void {
  let previous: number | undefined;
  map.forEach(rules, history.line, (_, id) => {
    const step = map.get(rules, history.steps, id);
    const follows = previous === undefined ? id === map.first(rules, history.steps)?.key : step?.parent === previous;
    holds(follows, `undo and redo cannot reach ${describe(id)}`);
    previous = id;
  });
  holds(
    history.branches || map.size(rules, history.line) === map.size(rules, history.steps),
    'a revision is out of reach',
  );
  holds(Number.isInteger(history.at) && map.has(rules, history.line, history.at), 'its present revision is missing');
}

/**
 * Throws an error that names the first damage in a history. It does not look inside the states. Safe on any input.
 * O(n log n).
 */
export function verify(history: unknown): void {
  const state = checkFormat(history, 'history', 'createHistory()', SHARED) as HistoryState;
  map.verify(rules, state.steps);
  map.verify(rules, state.line);
  map.verify(rules, state.forks);
  holds(Number.isInteger(state.nextId), 'it has no next id');
  verifySettings(state);
  verifySteps(state);
  verifyLine(state);
}
