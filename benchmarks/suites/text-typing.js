import { PlainText } from '../../examples/replay/plain.js';
import { randomInts, range } from '../../tests/support/helpers.js';
import { hashOf, texts } from '../libraries/texts.js';
import { time, versions, weigh } from '../measure.js';
import { readRecording, recordings } from '../recordings.js';

function recordedPatches(name) {
  const plain = new PlainText('');
  return readRecording(name).txns.flatMap(({ patches }) => patches.map((patch) => plain.splice(patch)));
}

/** Bursts of typing and of backspacing, with a jump of the cursor before every fourth. */
function inventedPatches(size) {
  const random = randomInts(7);
  let [length, cursor, erasing, left] = [0, 0, false, 0];
  return range(size, () => {
    if (left-- === 0) {
      [erasing, left] = [random(10) < 3, random(20)];
      if (random(4) === 0) cursor = random(length + 1);
    }
    const deletes = erasing && cursor > 0;
    length += deletes ? -1 : 1;
    return deletes ? [--cursor, 1, ''] : [cursor++, 0, random(60) ? 'etaoin '[random(7)] : '\n'];
  });
}

export default {
  title: 'evertreap/text, typing with every version kept',
  scenarios: [...recordings, { name: '260,000 generated keystrokes, 30% backspaces', size: 260_000, invented: true }],
  libraries: Object.keys(texts),
  run(library, { name, size, invented }) {
    const { from, read, splice, lineAt } = texts[library];
    const patches = invented ? inventedPatches(size) : recordedPatches(name);
    const edit = (version, i) => splice(version, patches[i][0], patches[i][1], patches[i][2]);
    const replay = () => versions(from(''), patches.length, edit);
    const digest = (kept) => hashOf(read(kept.at(-1)));
    function replayReading() {
      let seen = 0;
      versions(from(''), patches.length, (version, i) => {
        const next = edit(version, i);
        seen += lineAt(next, patches[i][0] + patches[i][2].length).length;
        return next;
      });
      return seen;
    }
    return {
      edit: time(patches.length, replay, digest),
      "edit, and read the cursor's line": time(patches.length, replayReading),
      'memory per version': weigh(patches.length, replay, digest),
    };
  },
};
