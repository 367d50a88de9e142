import * as H from 'evertreap/history';
import { expect, test } from 'vitest';
import { newObjects, range, throughJson } from '../support/helpers.js';

const commitAll = (history, states) => states.reduce((result, state) => H.commit(result, state), history);

test.each([false, true])('100,000 revisions share their structure and can be cloned (branches: %s)', (branches) => {
  const history = commitAll(H.createHistory(-1, { branches }), range(100_000));
  const undone = H.undo(history, 50_000);
  for (const next of [H.commit(history, 'x'), undone, H.redo(undone), H.commit(undone, 'y')]) {
    expect(newObjects(history, next)).toBeLessThan(200);
  }
  expect(H.undo(structuredClone(history), Infinity).present).toBe(-1);
  expect(H.redo(throughJson(undone), Infinity).present).toBe(99_999);
});
