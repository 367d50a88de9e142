import * as H from 'evertreap/history';
import { createMerge } from 'evertreap/merge';
import { expect, test } from 'vitest';
import { range, throughJson } from '../support/helpers.js';
import { importRelease } from '../support/releases.js';

const written = ({ commit, createHistory, undo }) =>
  throughJson(
    undo(range(100).reduce((all, n) => commit(all, { n }), createHistory({}, { branches: true, limit: 80 }))),
  );

test.each(['0.1.0', '0.2.0'])('%s shares format 1 with this release, and refuses format 2', async (release) => {
  const old = await importRelease(release, 'history');
  expect(old.revisions(written(H))).toEqual(H.revisions(written(old)));
  expect(old.undo(old.commit(written(H), 'next'), 2).present).toEqual({ n: 97 });

  const shared = H.applyRemote(written(old), { n: 98, seen: true });
  expect(H.createSelectiveUndo(createMerge()).undo(shared).present).toEqual({ n: 97, seen: true });
  expect(() => old.undo(shared)).toThrow(/format 2. Upgrade/);
});
