import { describe } from '../../base/errors';
import { checkFormat, demand } from '../../base/formats';
import { forks, type HistoryState, line, type Step, steps } from './state';

const holds: (condition: boolean, problem: string) => asserts condition = (condition, problem) =>
  demand(condition, 'history', problem);

function verifySettings({ limit, groupWithin, branches, open }: HistoryState): void {
  holds(limit === null || (Number.isInteger(limit) && limit >= 0), `its limit is ${describe(limit)}`);
  const isSpan = groupWithin === null || (typeof groupWithin === 'number' && groupWithin >= 0);
  holds(isSpan, `its groupWithin is ${describe(groupWithin)}`);
  holds(typeof branches === 'boolean', `its branches is ${describe(branches)}`);
  holds(open === null || open?.group !== undefined, `its open group is ${describe(open)}`);
}

function verifySteps(history: HistoryState): void {
  const oldest = steps.first(history.steps)?.key;
  steps.forEach(history.steps, (step, id) => {
    holds(Number.isInteger(id) && id < history.nextId, `a revision has the id ${describe(id)}`);
    const { parent, time, label } = Object(step) as Step;
    const isStep = (time === null || Number.isFinite(time)) && (label === null || typeof label === 'string');
    holds(isStep, `revision ${id} is ${describe(step)}`);
    if (id === oldest) return;
    const hasParent = typeof parent === 'number' && parent < id && steps.has(history.steps, parent);
    holds(hasParent, `revision ${id} has lost its parent`);
    holds(!history.branches || forks.has(history.forks, [parent, id]), `no fork leads to revision ${id}`);
  });
  const expected = history.branches ? steps.size(history.steps) - 1 : 0;
  holds(forks.size(history.forks) === expected, 'a fork leads to no revision');
}

function verifyLine(history: HistoryState): void {
  let previous: number | undefined;
  line.forEach(history.line, (_, id) => {
    const step = steps.get(history.steps, id);
    const follows = previous === undefined ? id === steps.first(history.steps)?.key : step?.parent === previous;
    holds(follows, `undo and redo cannot reach ${describe(id)}`);
    previous = id;
  });
  holds(history.branches || line.size(history.line) === steps.size(history.steps), 'a revision is out of reach');
  holds(Number.isInteger(history.at) && line.has(history.line, history.at), 'its present revision is missing');
}

/**
 * Throws an error that names the first damage in a history. It does not look inside the states. Safe on any input.
 * O(n log n).
 */
export function verify(history: unknown): void {
  const state = checkFormat(history, 'history', 'createHistory()') as HistoryState;
  steps.verify(state.steps);
  line.verify(state.line);
  forks.verify(state.forks);
  holds(Number.isInteger(state.nextId), 'it has no next id');
  verifySettings(state);
  verifySteps(state);
  verifyLine(state);
}
